package dev.loopmonitor.termite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketAddress;

/**
 * A real datagram socket, on loopback or in the file system. Both deliver before the send
 * returns, so after a flush all that was sent is waiting.
 */
final class Listener implements AutoCloseable {

	static final String LOOPBACK = "127.0.0.1";

	private final DatagramChannel channel;

	private final List<String> received = new ArrayList<>();

	private Listener(DatagramChannel channel) throws IOException {
		this.channel = channel;
		channel.configureBlocking(false);
	}

	static Listener udp() {
		return udp(0);
	}

	static Listener udp(int port) {
		try {
			return new Listener(
					DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	static Listener unix(Path socket) throws IOException {
		return new Listener(AFUNIXDatagramChannel.open().bind(AFUNIXSocketAddress.of(socket)));
	}

	int port() {
		return this.channel.socket().getLocalPort();
	}

	SinkSettings syslog() {
		return SinkSettings.syslogUdp(LOOPBACK, port());
	}

	/** Returns all that has arrived so far. */
	synchronized List<String> received() {
		try {
			ByteBuffer buffer = ByteBuffer.allocate(65_536);
			for (this.channel.receive(buffer); buffer.position() > 0; this.channel.receive(buffer.clear())) {
				this.received.add(StandardCharsets.UTF_8.decode(buffer.flip()).toString());
			}
			return List.copyOf(this.received);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@Override
	public void close() throws IOException {
		this.channel.close();
	}

}
