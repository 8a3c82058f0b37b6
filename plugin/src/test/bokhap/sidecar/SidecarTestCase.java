package bokhap.sidecar;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.junit.After;
import org.junit.Before;
import org.junit.Rule;
import org.junit.function.ThrowingRunnable;
import org.junit.rules.Timeout;

/** A scripted sidecar and clients of it. A wait without a bound fails by the rule's time-out. */
public abstract class SidecarTestCase {
    static final Duration PATIENT = Duration.ofSeconds(30);

    @Rule
    public final Timeout timeout = Timeout.seconds(60);

    final List<String> log = new CopyOnWriteArrayList<>();
    ScriptedSidecar sidecar;
    private final List<Closeable> opened = new ArrayList<>();

    @Before
    public void startSidecar() throws IOException {
        sidecar = closedAfterwards(new ScriptedSidecar());
    }

    @After
    public void closeAll() throws IOException {
        for (Closeable each : opened) {
            each.close();
        }
    }

    <T extends Closeable> T closedAfterwards(T closeable) {
        opened.add(closeable);
        return closeable;
    }

    SidecarClient client(Duration deadline, String... urls) {
        return closedAfterwards(new SidecarClient(List.of(urls), "s3cret", deadline, log::add));
    }

    SidecarClient client() {
        return client(PATIENT, sidecar.url());
    }

    static String firstTerm(Analysis analysis) {
        Tokens.Cursor tokens = analysis.components().cursor();
        assertTrue(tokens.next());
        return tokens.term();
    }

    static String assertFails(SidecarException.Kind kind, String words, ThrowingRunnable call) {
        SidecarException failure = assertThrows(SidecarException.class, call);
        assertEquals(failure.getMessage(), kind, failure.kind());
        assertTrue(failure.getMessage(), failure.getMessage().contains(words));
        return failure.getMessage();
    }

    static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(10);
        }
    }
}
