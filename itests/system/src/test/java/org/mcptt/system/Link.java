package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.ssl.SSLSocket;

/** Carries a text radio's messages to a port on loopback, and back. */
interface Link extends Closeable {
    /** As Via names it. */
    String transport();

    int localPort();

    void send(String text) throws IOException;

    String receive() throws IOException;

    static Link udp(int peerPort) throws IOException {
        return udp(0, peerPort);
    }

    static Link udp(int localPort, int peerPort) throws IOException {
        DatagramSocket socket = new DatagramSocket(localPort, InetAddress.getLoopbackAddress());
        socket.setReceiveBufferSize(1 << 22);
        return new Datagrams(socket, peerPort);
    }

    static Link tcp(int peerPort) throws IOException {
        return over(new Socket(InetAddress.getLoopbackAddress(), peerPort));
    }

    static Link over(Socket socket) throws IOException {
        socket.setTcpNoDelay(true);
        return new Connection(socket, new BufferedInputStream(socket.getInputStream()));
    }

    record Datagrams(DatagramSocket socket, int peerPort) implements Link {
        @Override
        public String transport() {
            return "UDP";
        }

        @Override
        public int localPort() {
            return socket.getLocalPort();
        }

        @Override
        public void send(String text) throws IOException {
            BareRadio.send(socket, text.getBytes(UTF_8), peerPort);
        }

        @Override
        public String receive() throws IOException {
            DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
            socket.receive(packet);
            return new String(packet.getData(), 0, packet.getLength(), UTF_8);
        }

        @Override
        public void close() {
            socket.close();
        }
    }

    record Connection(Socket socket, InputStream input) implements Link {
        @Override
        public String transport() {
            return socket instanceof SSLSocket ? "TLS" : "TCP";
        }

        @Override
        public int localPort() {
            return socket.getLocalPort();
        }

        @Override
        public void send(String text) throws IOException {
            socket.getOutputStream().write(text.getBytes(UTF_8));
        }

        /** A message, or the lone CRLF that answers a keep-alive. */
        @Override
        public String receive() throws IOException {
            StringBuilder head = new StringBuilder();
            while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
                int octet = input.read();
                if (octet < 0) {
                    throw new EOFException();
                }
                if ("\r\n".contentEquals(head.append((char) octet))) {
                    return "\r\n";
                }
            }
            int length = Integer.parseInt(TextRadio.found("\n(?:Content-Length|l): *(\\d+)", head.toString()));
            return head + new String(input.readNBytes(length), UTF_8);
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
