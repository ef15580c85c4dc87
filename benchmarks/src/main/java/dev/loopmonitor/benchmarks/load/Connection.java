package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One connection to loopback, which repeats one request. Every answer must be a 200 of
 * the first one's length, so that later ones need no parsing and make no garbage.
 */
final class Connection {

	private static final ByteBuffer OK = StandardCharsets.US_ASCII.encode("HTTP/1.1 200 ");

	private static final Pattern HEAD = Pattern.compile("(?is).*?\r\ncontent-length: (\\d+)(?=\r\n).*?\r\n\r\n");

	final SocketChannel channel;

	/** When the request in flight was due. */
	long dueAt;

	private final ByteBuffer request = ByteBuffer.allocateDirect(256);

	private final ByteBuffer answer = ByteBuffer.allocateDirect(2048);

	private int length = -1;

	Connection(int port, String path) throws IOException {
		this.channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
		this.channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
		this.request.put(StandardCharsets.US_ASCII.encode("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n"))
			.flip();
	}

	void send(long dueAt) throws IOException {
		this.dueAt = dueAt;
		if (this.channel.write(this.request.rewind()) < this.request.limit()) {
			throw new IOException("The server takes no more requests.");
		}
	}

	/** Reads what has come, and returns true if that completes the answer. */
	boolean read() throws IOException {
		if (this.channel.read(this.answer) < 0) {
			throw new IOException("The server closed the connection.");
		}
		if (this.length < 0) {
			Matcher head = HEAD.matcher(text());
			this.length = head.lookingAt() ? head.end() + Integer.parseInt(head.group(1)) : -1;
		}
		if (this.length < 0 || this.answer.position() < this.length) {
			return false;
		}
		for (int i = 0; i < OK.limit(); i++) {
			if (this.answer.get(i) != OK.get(i) || this.answer.position() > this.length) {
				throw new IOException("A request failed:\n" + text());
			}
		}
		this.answer.clear();
		return true;
	}

	private CharSequence text() {
		return StandardCharsets.ISO_8859_1.decode(this.answer.duplicate().flip());
	}

}
