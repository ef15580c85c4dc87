package dev.loopmonitor.support;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

import org.jspecify.annotations.Nullable;

/**
 * Sends datagrams to one host through one socket, which the first send opens. It blocks
 * and resolves names, so it belongs to one background thread.
 * <p>
 * The socket is not connected: a connected one reports a missing receiver on the next
 * send, and loses that datagram even if the receiver is back.
 */
public final class DatagramSender implements AutoCloseable {

	/** The largest payload of a datagram over IPv4. */
	public static final int MAX_BYTES = 65_507;

	private final HostAddress address;

	private @Nullable DatagramChannel channel;

	public DatagramSender(HostAddress address) {
		this.address = address;
	}

	/**
	 * Sends one datagram. A failure leaves the sender ready for the next.
	 * @throws UnknownHostException while the host has never resolved
	 */
	public void send(ByteBuffer datagram) throws IOException {
		InetSocketAddress target = this.address.get();
		if (this.channel == null || !this.channel.isOpen()) {
			this.channel = DatagramChannel.open();
		}
		this.channel.send(datagram, target);
	}

	@Override
	public void close() {
		try {
			if (this.channel != null) {
				this.channel.close();
			}
		}
		catch (IOException ex) {
			// A datagram socket has nothing left to lose.
		}
	}

}
