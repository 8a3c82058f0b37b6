package bokhap.sidecar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/**
 * One keep-alive HTTP/1.1 connection, used by one thread at a time.
 *
 * <p>Every search makes a call, so it runs on the caller's thread, which the JDK's HttpClient does not do; and it must
 * be possible to end a call while it is still writing, which HttpURLConnection does not allow.
 */
final class HttpConnection {
    private static final int MAX_LINE = 8192;
    private static final int MAX_HEADERS = 100;

    record Response(int status, String fingerprint, byte[] body) {}

    private final Address address;
    private final Socket socket = new Socket(Proxy.NO_PROXY);
    private InputStream in;
    private OutputStream out;
    private boolean answering;

    HttpConnection(Address address) {
        this.address = address;
    }

    /** Blocks until the answer is whole, or until another thread calls {@link #close}. */
    Response post(String head, byte[] body, int maxAnswerBytes) throws IOException {
        answering = false;
        if (in == null) {
            Privileged.run(this::connect);
        }
        out.write((head + "Content-Length: " + body.length + "\r\n\r\n").getBytes(ISO_8859_1));
        out.write(body);
        out.flush();

        String statusLine = readLine();
        answering = true;
        if (!statusLine.startsWith("HTTP/1.") || statusLine.length() < 12) {
            throw new ProtocolException("it is not HTTP");
        }
        int status = number(statusLine.substring(9, 12), 10, 999);
        Map<String, String> headers = readHeaders();
        byte[] answer = readBody(headers, maxAnswerBytes);
        if (statusLine.startsWith("HTTP/1.0") || "close".equalsIgnoreCase(headers.get("connection"))) {
            close();
        }
        return new Response(status, headers.get("x-bokhap-fingerprint"), answer);
    }

    /** Whether the last call got as far as a status line. */
    boolean wasAnswering() {
        return answering;
    }

    boolean isOpen() {
        return !socket.isClosed();
    }

    void close() {
        try {
            socket.close();
        } catch (IOException e) {
            // The connection is given up either way.
        }
    }

    private void connect() throws IOException {
        socket.setTcpNoDelay(true);
        socket.connect(new InetSocketAddress(address.host(), address.port()));
        Socket channel = address.secure() ? handshake() : socket;
        in = new BufferedInputStream(channel.getInputStream());
        out = new BufferedOutputStream(channel.getOutputStream());
    }

    private Socket handshake() throws IOException {
        SSLSocketFactory factory = (SSLSocketFactory) SSLSocketFactory.getDefault();
        SSLSocket secured = (SSLSocket) factory.createSocket(socket, address.host(), address.port(), true);
        SSLParameters parameters = secured.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        secured.setSSLParameters(parameters);
        secured.startHandshake();
        return secured;
    }

    private Map<String, String> readHeaders() throws IOException {
        Map<String, String> headers = new HashMap<>();
        int count = 0;
        for (String line = readLine(); !line.isEmpty(); line = readLine()) {
            int colon = line.indexOf(':');
            if (colon < 0 || ++count > MAX_HEADERS) {
                throw new ProtocolException("its headers are broken");
            }
            headers.put(line.substring(0, colon).toLowerCase(Locale.ROOT), line.substring(colon + 1).strip());
        }
        return headers;
    }

    private byte[] readBody(Map<String, String> headers, int limit) throws IOException {
        if ("chunked".equalsIgnoreCase(headers.get("transfer-encoding"))) {
            return readChunks(limit);
        }
        String length = headers.get("content-length");
        if (length != null) {
            return readExactly(number(length, 10, limit));
        }
        byte[] body = in.readNBytes(limit);
        close();
        return body;
    }

    private byte[] readChunks(int limit) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        while (true) {
            int size = number(readLine().split(";", 2)[0].strip(), 16, limit - body.size());
            if (size == 0) {
                readHeaders();
                return body.toByteArray();
            }
            body.write(readExactly(size));
            readLine();
        }
    }

    private byte[] readExactly(int size) throws IOException {
        byte[] bytes = in.readNBytes(size);
        if (bytes.length < size) {
            throw new EOFException("the connection closed in the middle of the answer");
        }
        return bytes;
    }

    private String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0) {
                throw new EOFException("the connection closed without an answer");
            }
            if (line.append((char) c).length() > MAX_LINE) {
                throw new ProtocolException("it is not HTTP");
            }
        }
        return line.toString().stripTrailing();
    }

    private static int number(String digits, int radix, int limit) throws ProtocolException {
        long value;
        try {
            value = Long.parseLong(digits, radix);
        } catch (NumberFormatException e) {
            throw new ProtocolException("it is not HTTP");
        }
        if (value < 0 || value > limit) {
            throw new ProtocolException("it is larger than any analysis of these texts");
        }
        return (int) value;
    }
}
