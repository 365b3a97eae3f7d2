package org.mcptt.bench;

import java.net.InetSocketAddress;
import java.util.List;

/** A received SIP message, read no further than it is asked. */
record Sip(String text, InetSocketAddress source) {
    boolean isRequest() {
        return !text.startsWith("SIP/");
    }

    boolean is(String method) {
        return text.startsWith(method);
    }

    int status() {
        return Integer.parseInt(text, 8, 11, 10);
    }

    String header(String name) {
        return after("\r\n" + name + ": ", '\r');
    }

    /** What lies between the first place of some text and the next of a character. */
    String after(String start, char end) {
        int from = text.indexOf(start);
        return from < 0 ? "" : text.substring(from + start.length(), text.indexOf(end, from + start.length()));
    }

    int count(String piece) {
        int count = 0;
        for (int at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1)) {
            count++;
        }
        return count;
    }

    /** The relay's address for "audio" or "application". */
    InetSocketAddress media(String kind) {
        return new InetSocketAddress(after("c=IN IP4 ", '\r'), Integer.parseInt(after("m=" + kind + ' ', ' ')));
    }

    /** The start of a 200 to it. */
    String acceptance() {
        StringBuilder response = new StringBuilder(400).append("SIP/2.0 200 OK\r\n");
        int end = text.indexOf("\r\n\r\n");
        for (int line = text.indexOf('\n') + 1; line < end; line = text.indexOf('\n', line) + 1) {
            for (String name : List.of("Via:", "From:", "To:", "Call-ID:", "CSeq:", "Record-Route:")) {
                if (text.startsWith(name, line)) {
                    String field = text.substring(line, text.indexOf('\r', line));
                    response.append(field)
                            .append(name.equals("To:") && !field.contains(";tag=") ? ";tag=callee\r\n" : "\r\n");
                }
            }
        }
        return response.toString();
    }
}
