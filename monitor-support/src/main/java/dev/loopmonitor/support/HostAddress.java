package dev.loopmonitor.support;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.function.LongSupplier;

import org.jspecify.annotations.Nullable;

/**
 * The address of a host, which follows changes in the DNS and outlasts its failures. A
 * look-up blocks, so this belongs to one background thread.
 */
public final class HostAddress {

	private static final long RETRY_NANOS = 1_000_000_000L;

	private static final long REFRESH_NANOS = 30 * RETRY_NANOS;

	private final String host;

	private final int port;

	private final Resolver resolver;

	private final LongSupplier nanoTime;

	private @Nullable InetSocketAddress address;

	private long nextLookUpNanos;

	public HostAddress(String host, int port) {
		this(host, port, InetAddress::getByName, System::nanoTime);
	}

	public HostAddress(String host, int port, Resolver resolver, LongSupplier nanoTime) {
		this.host = host;
		this.port = port;
		this.resolver = resolver;
		this.nanoTime = nanoTime;
		this.nextLookUpNanos = nanoTime.getAsLong();
	}

	/**
	 * Returns the last known address, after a new look-up if one is due.
	 * @throws UnknownHostException while the host has never resolved
	 */
	public InetSocketAddress get() throws UnknownHostException {
		if (this.nanoTime.getAsLong() - this.nextLookUpNanos >= 0) {
			try {
				this.address = new InetSocketAddress(this.resolver.resolve(this.host), this.port);
			}
			catch (UnknownHostException ex) {
				// The last known address, if any, is still the best guess.
			}
			this.nextLookUpNanos = this.nanoTime.getAsLong() + ((this.address != null) ? REFRESH_NANOS : RETRY_NANOS);
		}
		if (this.address == null) {
			throw new UnknownHostException("The host name " + this.host + " does not resolve");
		}
		return this.address;
	}

	/** Looks up a host. */
	@FunctionalInterface
	public interface Resolver {

		InetAddress resolve(String host) throws UnknownHostException;

	}

}
