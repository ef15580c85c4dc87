package dev.loopmonitor.benchmarks.hastur;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Semaphore;

import dev.loopmonitor.benchmarks.harness.Bursts;

/**
 * The limit of one datagram for each message: a thread that sends the same prepared bytes
 * again and again, through an unconnected socket as Hastur does.
 */
final class BareSender {

	private static final byte[] COUNTER = ("{\"type\":\"counter\",\"name\":\"requests\",\"value\":1,"
			+ "\"timestamp\":1700000000000000,\"labels\":{\"pid\":12345,\"tid\":1,\"app\":\"shop\"},"
			+ "\"client_pkt\":123456}")
		.getBytes(StandardCharsets.UTF_8);

	private final Semaphore batches = new Semaphore(0);

	BareSender(int port) {
		Thread thread = new Thread(() -> send(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)),
				"bare-sender");
		thread.setDaemon(true);
		thread.start();
	}

	void sendBatch() {
		this.batches.release();
	}

	private void send(InetSocketAddress target) {
		ByteBuffer datagram = ByteBuffer.allocateDirect(COUNTER.length).put(COUNTER);
		try (DatagramChannel channel = DatagramChannel.open()) {
			while (true) {
				this.batches.acquireUninterruptibly();
				for (int i = 0; i < Bursts.BATCH; i++) {
					channel.send(datagram.rewind(), target);
				}
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
