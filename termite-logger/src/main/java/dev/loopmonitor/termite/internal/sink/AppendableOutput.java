package dev.loopmonitor.termite.internal.sink;

import java.io.Flushable;
import java.io.IOException;
import java.io.UncheckedIOException;

import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;

/**
 * Writes to something that the application owns, and so never closes it.
 */
public record AppendableOutput(Appendable target) implements Output {

	@Override
	public void write(Event event, LineFormat format) throws IOException {
		this.target.append(format.line(event));
	}

	@Override
	public void flush() {
		try {
			if (this.target instanceof Flushable flushable) {
				flushable.flush();
			}
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
