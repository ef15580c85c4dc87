package dev.loopmonitor.termite.internal.sink;

import java.io.Flushable;
import java.io.IOException;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;

/**
 * Writes to something that the application owns, and so never closes it.
 */
public final class AppendableOutput implements Output {

	private final Appendable target;

	private Losses losses = (events, cause) -> {
	};

	/** The events since the last flush, which the target may only have buffered. */
	private int unflushed;

	public AppendableOutput(Appendable target) {
		this.target = target;
	}

	@Override
	public void open(Losses listener) {
		this.losses = listener;
	}

	@Override
	public void write(Event event, LineFormat format) throws IOException {
		this.target.append(format.line(event));
		this.unflushed++;
	}

	@Override
	public void flush() {
		try {
			if (this.target instanceof Flushable flushable) {
				flushable.flush();
			}
			PrintStreams.check(this.target);
		}
		catch (IOException | RuntimeException ex) {
			this.losses.lost(this.unflushed, ex);
		}
		this.unflushed = 0;
	}

}
