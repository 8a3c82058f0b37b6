package bokhap.engine;

import bokhap.sidecar.Analyses;
import bokhap.sidecar.Analysis;
import bokhap.sidecar.Batcher;
import bokhap.sidecar.ReadAhead;
import bokhap.sidecar.SidecarClient;
import bokhap.sidecar.SidecarException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.elasticsearch.common.settings.SecureSetting;
import org.elasticsearch.common.settings.SecureString;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Setting.Property;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.unit.ByteSizeValue;
import org.elasticsearch.common.util.concurrent.ThreadContext;
import org.elasticsearch.core.TimeValue;

/** The node's way to its sidecars. Only node settings say where they are: no index or request can name a host. */
final class NodeSidecar {
    private static final Setting<List<String>> URL =
        Setting.listSetting("bokhap.url", List.of("http://127.0.0.1:8750"), Function.identity(), Property.NodeScope);
    private static final Setting<String> TOKEN =
        Setting.simpleString("bokhap.token", Property.NodeScope, Property.Filtered);
    private static final Setting<SecureString> SECURE_TOKEN = SecureSetting.secureString("bokhap.secure_token", null);
    private static final Setting<TimeValue> TIMEOUT = Setting.timeSetting(
        "bokhap.timeout", TimeValue.timeValueSeconds(10), TimeValue.timeValueMillis(100), Property.NodeScope);
    private static final Setting<ByteSizeValue> CACHE_SIZE =
        Setting.memorySizeSetting("bokhap.cache_size", "5%", Property.NodeScope);
    private static final Setting<Integer> INGEST_CALLS = Setting.intSetting(
        "bokhap.ingest_calls", Math.max(2, Math.min(8, Runtime.getRuntime().availableProcessors())), 1, 64,
        Property.NodeScope);

    static final List<Setting<?>> SETTINGS = List.of(URL, TOKEN, SECURE_TOKEN, TIMEOUT, CACHE_SIZE, INGEST_CALLS);

    final SidecarClient client;
    final RequestContext requests = new RequestContext();
    private final Analyses analyses;
    private final int ingestCalls;
    private volatile ThreadContext context;
    private volatile Batcher batcher;

    NodeSidecar(Settings settings) {
        String token = SECURE_TOKEN.exists(settings) ? SECURE_TOKEN.get(settings).toString() : TOKEN.get(settings);
        Duration timeout = Duration.ofMillis(TIMEOUT.get(settings).millis());
        client = new SidecarClient(URL.get(settings), token.strip(), timeout, NodeSidecar::log);
        analyses = new Analyses(client, CACHE_SIZE.get(settings).getBytes(), System::nanoTime);
        ingestCalls = INGEST_CALLS.get(settings);
    }

    static void log(String message) {
        LogManager.getLogger(BokhapPlugin.class).warn(message);
    }

    void attach(ThreadContext threadContext, Executor executor) {
        context = threadContext;
        requests.attach(threadContext);
        batcher = new Batcher(analyses, executor, ingestCalls);
    }

    Analysis analyse(String profile, String text, ReadAhead readAhead) {
        try {
            return analyses.of(requests.id(), profile, text, readAhead);
        } catch (SidecarException e) {
            throw Failures.withStatus(e);
        }
    }

    /** {@code then} runs on another thread, as the caller's user and with its headers. */
    void analyseLater(String profile, List<String> texts, BiConsumer<Batcher.Result, Exception> then) {
        Supplier<ThreadContext.StoredContext> callers = context.newRestorableContext(false);
        batcher.submit(requests.id(), profile, texts).whenComplete((result, failure) -> {
            ThreadContext.StoredContext workers = callers.get();
            try (workers) {
                then.accept(result, failure == null ? null : Failures.withStatus((RuntimeException) failure));
            }
        });
    }
}
