package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.support.HostAddress;

/**
 * Sends over UDP. The socket is connected, so a host that refuses datagrams is noticed.
 */
final class UdpTransport extends DatagramTransport {

	private static final long RESOLVE_NANOS = TimeUnit.MINUTES.toNanos(1);

	private final HostAddress address;

	private Output.Losses losses = (events, cause) -> {
	};

	private long connectedNanos;

	UdpTransport(String host, int port) {
		this(new HostAddress(host, port));
	}

	UdpTransport(HostAddress address) {
		this.address = address;
	}

	void reportTo(Output.Losses listener) {
		this.losses = listener;
	}

	@Override
	DatagramChannel connect() throws IOException {
		InetSocketAddress target = this.address.get();
		DatagramChannel channel = DatagramChannel.open();
		try {
			channel.configureBlocking(false);
			this.connectedNanos = System.nanoTime();
			return channel.connect(target.getAddress().isAnyLocalAddress()
					? new InetSocketAddress(InetAddress.getLoopbackAddress(), target.getPort()) : target);
		}
		catch (IOException ex) {
			channel.close();
			throw ex;
		}
	}

	@Override
	void broken(IOException cause) {
		// The refusal is of an earlier datagram.
		if (cause instanceof PortUnreachableException) {
			this.losses.lost(1, new PortUnreachableException("nothing listens there"));
		}
	}

	/** Learns whether the last datagram was refused, and follows changes in the DNS. */
	void endOfBatch() {
		DatagramChannel channel = channel();
		try {
			if (channel != null) {
				channel.read(ByteBuffer.allocate(1));
			}
		}
		catch (IOException ex) {
			broken(ex);
		}
		if (System.nanoTime() - this.connectedNanos > RESOLVE_NANOS) {
			close();
		}
	}

}
