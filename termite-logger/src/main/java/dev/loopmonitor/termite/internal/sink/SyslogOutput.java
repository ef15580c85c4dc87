package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.nio.file.Path;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.SyslogFormat;
import org.jspecify.annotations.Nullable;

/**
 * Sends one datagram a line: to the system's socket, over UDP, or to the first of those
 * two that takes it.
 */
public final class SyslogOutput implements Output.Releasable {

	private final SyslogFormat format;

	private final @Nullable DatagramTransport local;

	private final @Nullable UdpTransport udp;

	/**
	 * Creates an output.
	 * @param socket null to use only UDP
	 * @param host null to use only the socket
	 */
	public SyslogOutput(SyslogFormat format, @Nullable Path socket, @Nullable String host, int port) {
		this.format = format;
		this.local = (socket != null) ? UnixTransport.to(socket) : null;
		this.udp = (host != null) ? new UdpTransport(host, port) : null;
	}

	/** Tells whether junixsocket is on the class path and works on this system. */
	public static boolean canUseSocket() {
		try {
			return UnixTransport.isSupported();
		}
		catch (LinkageError ex) {
			return false;
		}
	}

	@Override
	public void open(Losses losses) {
		if (this.udp != null) {
			this.udp.reportTo(losses);
		}
	}

	@Override
	public void write(Event event, LineFormat lineFormat) throws IOException {
		String trailer = SyslogFormat.trailer(event);
		for (String line : SyslogFormat.lines(event, lineFormat)) {
			if (!sentLocally(event, line, trailer) && this.udp != null) {
				this.udp.send(SyslogFormat.datagram(this.format.header(event, false), line, trailer));
			}
		}
	}

	private boolean sentLocally(Event event, String line, String trailer) throws IOException {
		if (this.local == null) {
			return false;
		}
		try {
			this.local.send(SyslogFormat.datagram(this.format.header(event, true), line, trailer));
			return true;
		}
		catch (IOException ex) {
			if (this.udp == null) {
				throw ex;
			}
			return false;
		}
	}

	@Override
	public void flush() {
		if (this.udp != null) {
			this.udp.endOfBatch();
		}
	}

	@Override
	public void release() {
		close();
	}

	@Override
	public void close() {
		if (this.local != null) {
			this.local.close();
		}
		if (this.udp != null) {
			this.udp.close();
		}
	}

}
