package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Loads one route from the calling thread. Unlike {@code wrk}, it can keep a constant
 * rate, and each load ends with an exact count and nothing in flight. While it measures
 * it never sleeps, so it adds no wake-up to the server's CPU time or to a latency.
 */
final class Client implements AutoCloseable {

	private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(60);

	private final List<Connection> connections = new ArrayList<>();

	private final Deque<Connection> free = new ArrayDeque<>();

	private final Selector selector = Selector.open();

	private final Consumer<SelectionKey> reader = this::read;

	private long[] latencies = {};

	private int answered;

	Client(int port, String path, int connections) throws IOException {
		for (int i = 0; i < connections; i++) {
			Connection connection = new Connection(port, path);
			connection.channel.register(this.selector, SelectionKey.OP_READ, connection);
			this.connections.add(connection);
			this.free.add(connection);
		}
	}

	/**
	 * Keeps all connections of these clients busy at once.
	 * @param spin false to leave the CPU to others while waiting
	 */
	static void saturate(List<Client> clients, int millis, boolean spin) throws IOException {
		clients.forEach((client) -> client.reset(0));
		long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
		for (long now = System.nanoTime(); now - end < 0; now = System.nanoTime()) {
			for (Client client : clients) {
				while (!client.free.isEmpty()) {
					client.free.remove().send(now);
				}
				client.poll(spin);
			}
		}
		for (Client client : clients) {
			client.drain(end);
		}
	}

	/**
	 * Sends requests at a constant rate, and returns their latencies in nanoseconds. Each
	 * counts from when its request was due, even if no connection was free then, so a
	 * pause of the server shows in every request that it delays.
	 */
	long[] pace(double perSecond, int millis) throws IOException {
		int requests = (int) (perSecond * millis / 1000);
		reset(requests);
		long start = System.nanoTime();
		long end = start + TimeUnit.MILLISECONDS.toNanos(millis);
		for (int sent = 0; sent < requests;) {
			long dueAt = start + Math.round(sent * 1e9 / perSecond);
			if (System.nanoTime() - dueAt >= 0 && !this.free.isEmpty()) {
				this.free.remove().send(dueAt);
				sent++;
			}
			else {
				checkPatience(end);
				poll(true);
			}
		}
		drain(end);
		return this.latencies;
	}

	/** Returns how many requests the last load had. */
	int answered() {
		return this.answered;
	}

	private void reset(int latencies) {
		this.latencies = new long[latencies];
		this.answered = 0;
	}

	private void drain(long end) throws IOException {
		while (this.free.size() < this.connections.size()) {
			checkPatience(end);
			poll(true);
		}
	}

	private static void checkPatience(long end) throws IOException {
		if (System.nanoTime() - end > PATIENCE_NANOS) {
			throw new IOException("The server has stopped answering.");
		}
	}

	private void poll(boolean spin) throws IOException {
		if (spin) {
			this.selector.selectNow(this.reader);
		}
		else {
			this.selector.select(this.reader, 10);
		}
	}

	private void read(SelectionKey key) {
		Connection connection = (Connection) key.attachment();
		try {
			if (connection.read()) {
				if (this.answered < this.latencies.length) {
					this.latencies[this.answered] = System.nanoTime() - connection.dueAt;
				}
				this.answered++;
				this.free.add(connection);
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@Override
	public void close() throws IOException {
		this.selector.close();
		for (Connection connection : this.connections) {
			connection.channel.close();
		}
	}

}
