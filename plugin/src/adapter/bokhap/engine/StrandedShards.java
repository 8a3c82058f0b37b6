package bokhap.engine;

import bokhap.sidecar.SidecarClient;
import java.util.concurrent.TimeUnit;
import org.elasticsearch.action.ActionListener;
import org.elasticsearch.cluster.ClusterState;
import org.elasticsearch.cluster.routing.RoutingNode;
import org.elasticsearch.cluster.routing.RoutingNodes;
import org.elasticsearch.cluster.routing.ShardRouting;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.component.Lifecycle;
import org.elasticsearch.ingest.Processor;

/**
 * Brings back the shards that used up their allocation retries while a sidecar was away, once this node's answers.
 *
 * <p>Making a recovery wait for the sidecar instead would hold one of the node's few recovery slots against indices
 * that need no sidecar, and would keep a primary from moving to a node that has one.
 */
final class StrandedShards implements Runnable {
    private static final long FIRST_PAUSE = TimeUnit.SECONDS.toNanos(2);
    private static final long LONGEST_PAUSE = TimeUnit.MINUTES.toNanos(5);

    private final Processor.Parameters node;
    private final String name;
    private final SidecarClient sidecar;
    private final SynonymFailures synonymFailures;
    /** Grows while retries do not help, as when the shard can only go to a node whose sidecar is still away. */
    private long pause;
    private long lastRetry = System.nanoTime();

    StrandedShards(Processor.Parameters node, String name, SidecarClient sidecar, SynonymFailures synonymFailures) {
        this.node = node;
        this.name = name;
        this.sidecar = sidecar;
        this.synonymFailures = synonymFailures;
    }

    @Override
    public void run() {
        ClusterService cluster = node.ingestService.getClusterService();
        if (cluster == null || cluster.lifecycleState() != Lifecycle.State.STARTED) {
            return;
        }
        long sinceRetry = System.nanoTime() - lastRetry;
        if (!couldTakeOne(cluster)) {
            pause = sinceRetry > LONGEST_PAUSE ? 0 : pause;
        } else if (!sidecar.isAnswering()) {
            pause = 0;
        } else if (sinceRetry >= pause) {
            pause = Math.min(Math.max(2 * pause, FIRST_PAUSE), LONGEST_PAUSE);
            lastRetry = System.nanoTime();
            retry();
        }
    }

    private boolean couldTakeOne(ClusterService cluster) {
        ClusterState state = cluster.state();
        RoutingNodes routing = state.getRoutingNodes();
        for (ShardRouting shard : routing.unassigned()) {
            Exception failure = Dialect.allocationFailure(shard.unassignedInfo());
            if (failure != null && (Failures.find(failure) != null || synonymFailures.stopped(shard.getIndexName()))) {
                RoutingNode here = routing.node(cluster.localNode().getId());
                if (here != null && here.getByShardId(shard.shardId()) == null
                    && NodeSidecars.chosenBy(PortableMetadata.settings(shard.index(), state)).equals(name)) {
                    return true;
                }
            }
        }
        return false;
    }

    private void retry() {
        NodeSidecars.log("bokhap is retrying the shards that failed for want of a sidecar");
        Dialect.retryFailedShards(
            node, ActionListener.wrap(done -> {}, e -> NodeSidecars.log("bokhap could not retry failed shards: " + e)));
    }
}
