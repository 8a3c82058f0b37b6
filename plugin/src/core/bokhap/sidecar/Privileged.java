package bokhap.sidecar;

import java.io.IOException;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;

/** OpenSearch grants the plugin's policy only to code that runs under {@code doPrivileged}. */
final class Privileged {
    interface Action {
        void run() throws IOException;
    }

    private Privileged() {}

    @SuppressWarnings("removal")
    static void run(Action action) throws IOException {
        try {
            java.security.AccessController.doPrivileged((PrivilegedExceptionAction<Void>) () -> {
                action.run();
                return null;
            });
        } catch (PrivilegedActionException e) {
            throw (IOException) e.getException();
        }
    }
}
