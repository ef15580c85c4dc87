package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import org.jspecify.annotations.Nullable;

/**
 * A datagram socket that connects on first use and again after a failure. For one thread.
 */
abstract class DatagramTransport {

	private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

	private static final long SEND_NANOS = TimeUnit.SECONDS.toNanos(1);

	private @Nullable DatagramChannel channel;

	private @Nullable IOException failure;

	private long retryAtNanos;

	/** Returns a connected channel that does not block. */
	abstract DatagramChannel connect() throws IOException;

	/** Hears that a connection has failed, before another is tried. */
	void broken(IOException cause) {
	}

	final @Nullable DatagramChannel channel() {
		return this.channel;
	}

	void send(ByteBuffer datagram) throws IOException {
		if (this.channel != null) {
			try {
				write(this.channel, datagram);
				return;
			}
			catch (IOException ex) {
				// The receiver may have been restarted.
				broken(ex);
				close();
			}
		}
		if (this.failure != null && System.nanoTime() - this.retryAtNanos < 0) {
			throw this.failure;
		}
		long start = System.nanoTime();
		try {
			this.channel = connect();
			write(this.channel, datagram.rewind());
			this.failure = null;
		}
		catch (IOException ex) {
			close();
			this.failure = ex;
			// A receiver that is slow to fail is tried less often.
			long now = System.nanoTime();
			this.retryAtNanos = now + Math.max(RETRY_NANOS, 5 * (now - start));
			throw ex;
		}
	}

	private static void write(DatagramChannel channel, ByteBuffer datagram) throws IOException {
		long start = System.nanoTime();
		while (channel.write(datagram) == 0) {
			if (Thread.currentThread().isInterrupted()) {
				throw new ClosedChannelException();
			}
			if (System.nanoTime() - start > SEND_NANOS) {
				throw new IOException("the receiver takes nothing");
			}
			LockSupport.parkNanos(100_000);
		}
	}

	final void close() {
		DatagramChannel open = this.channel;
		this.channel = null;
		try {
			if (open != null) {
				open.close();
			}
		}
		catch (IOException ex) {
			// A datagram socket holds nothing that closing could lose.
		}
	}

}
