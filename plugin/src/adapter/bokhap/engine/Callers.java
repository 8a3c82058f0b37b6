package bokhap.engine;

import java.lang.StackWalker.StackFrame;
import java.util.function.Predicate;

/** No hook tells an analyzer what it is being used for, so where that matters the stack is read. Never per text. */
final class Callers {
    private Callers() {}

    static boolean include(Predicate<StackFrame> caller) {
        return StackWalker.getInstance().walk(frames -> frames.anyMatch(caller));
    }

    static boolean includeClass(String endOfName) {
        return include(frame -> frame.getClassName().endsWith(endOfName));
    }
}
