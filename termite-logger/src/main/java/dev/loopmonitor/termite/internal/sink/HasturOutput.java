package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.HasturFormat;
import dev.loopmonitor.termite.internal.line.LineFormat;

/**
 * Sends one datagram an event to a Hastur agent.
 */
public final class HasturOutput implements Output.Releasable {

	private final HasturFormat format;

	private final UdpTransport udp;

	public HasturOutput(HasturFormat format, String host, int port) {
		this.format = format;
		this.udp = new UdpTransport(host, port);
	}

	@Override
	public void open(Losses losses) {
		this.udp.reportTo(losses);
	}

	@Override
	public void write(Event event, LineFormat lineFormat) throws IOException {
		this.udp.send(this.format.datagram(event, lineFormat));
	}

	@Override
	public void flush() {
		this.udp.endOfBatch();
	}

	@Override
	public void release() {
		close();
	}

	@Override
	public void close() {
		this.udp.close();
	}

}
