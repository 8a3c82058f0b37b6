package bokhap.sidecar;

import static bokhap.sidecar.ScriptedSidecar.integers;
import static bokhap.sidecar.ScriptedSidecar.stream;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.util.List;

/** Tokens that a test chooses, read from the wire as a sidecar's are. */
public final class GivenTokens {
    private GivenTokens() {}

    /** {@code offsets} are all the starts and then all the ends. */
    public static Tokens of(String text, String terms, List<Role> roles, int... offsets) {
        StringBuilder body = new StringBuilder("BKH2").append(integers(1)).append(stream(terms, offsets));
        roles.forEach(role -> body.append((char) role.ordinal()));
        byte[] bytes = body.append(stream("")).append(stream("")).toString().getBytes(ISO_8859_1);
        try {
            return Wire.answer(bytes, "given", List.of(text)).get(0).components();
        } catch (ProtocolException e) {
            throw new UncheckedIOException(e);
        }
    }
}
