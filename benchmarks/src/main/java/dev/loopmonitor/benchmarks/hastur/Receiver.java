package dev.loopmonitor.benchmarks.hastur;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/**
 * Counts the messages that arrive at a loopback socket. A StatsD datagram holds one on
 * each line, and a Hastur datagram exactly one. The benchmark's thread reads between
 * bursts, so that no third thread competes for the processors.
 */
final class Receiver {

	/** After this much silence, the rest of a burst counts as lost. */
	private static final long PATIENCE_NANOS = 2_000_000_000;

	private final DatagramChannel channel = DatagramChannel.open();

	private final ByteBuffer buffer = ByteBuffer.allocate(65_536);

	Receiver() throws IOException {
		this.channel.setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20);
		this.channel.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)).configureBlocking(false);
	}

	int port() {
		return this.channel.socket().getLocalPort();
	}

	/** Returns how many messages came, which is fewer than expected if some were lost. */
	int receive(int expected) throws IOException {
		int count = 0;
		long lastHeard = System.nanoTime();
		while (count < expected && System.nanoTime() - lastHeard < PATIENCE_NANOS) {
			if (this.channel.receive(this.buffer.clear()) != null) {
				count += messages(this.buffer.array(), this.buffer.position());
				lastHeard = System.nanoTime();
			}
		}
		return count;
	}

	private static int messages(byte[] bytes, int length) {
		int count = 1;
		for (int i = 0; bytes[0] != '{' && i < length - 1; i++) {
			count += (bytes[i] == '\n') ? 1 : 0;
		}
		return count;
	}

}
