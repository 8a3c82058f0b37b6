package bokhap.sidecar;

import java.net.URI;
import java.net.URISyntaxException;

/** One entry of {@code bokhap.url}. {@code path} is the prefix that a proxy may put before the sidecar's routes. */
record Address(boolean secure, String host, int port, String path) {
    /** Errors do not repeat the URL, which may hold a password. */
    static Address parse(String url) {
        URI uri;
        try {
            uri = new URI(url.strip());
        } catch (URISyntaxException e) {
            throw invalid("is not a URL");
        }
        boolean secure = "https".equalsIgnoreCase(uri.getScheme());
        String authority = uri.getRawAuthority();
        if (authority == null || !(secure || "http".equalsIgnoreCase(uri.getScheme()))) {
            throw invalid("does not begin with http:// or https://");
        }
        if (authority.contains("@") || uri.getRawQuery() != null || uri.getRawFragment() != null) {
            throw invalid("has a user, a query or a fragment; the token goes in [bokhap.token]");
        }
        // URI.getHost() is null for a name with an underscore, which containers often have.
        int colon = authority.lastIndexOf(':');
        boolean hasPort = colon > authority.lastIndexOf(']');
        String host = hasPort ? authority.substring(0, colon) : authority;
        String port = hasPort ? authority.substring(colon + 1) : secure ? "443" : "80";
        if (host.isEmpty() || !port.matches("[1-9][0-9]{0,4}") || Integer.parseInt(port) > 0xFFFF) {
            throw invalid("has no valid host and port");
        }
        return new Address(secure, host, Integer.parseInt(port), uri.getRawPath().replaceFirst("/+$", ""));
    }

    private static IllegalArgumentException invalid(String why) {
        return new IllegalArgumentException("an entry of [bokhap.url], such as http://127.0.0.1:8750, " + why);
    }

    @Override
    public String toString() {
        return (secure ? "https://" : "http://") + host + ":" + port + path;
    }
}
