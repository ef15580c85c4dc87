package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/**
 * The stream under a Logback appender. Logback's own hides what a failed write cost; this
 * one takes each write as one line, passes on only whole lines, and counts those lost.
 */
abstract class LineBuffer extends OutputStream {

	private static final int CAPACITY = 64 * 1024;

	private static final int MAX_LINES = 512;

	private final ByteBuffer buffer = ByteBuffer.allocate(CAPACITY);

	private final int[] ends = new int[MAX_LINES];

	private final Output.Losses losses;

	private int lines;

	private boolean torn;

	LineBuffer(Output.Losses losses) {
		this.losses = losses;
	}

	/** Writes all the bytes. On failure, their position says how many were written. */
	abstract void drain(ByteBuffer bytes) throws IOException;

	final int buffered() {
		return this.buffer.position();
	}

	@Override
	public final void write(int single) {
		write(new byte[] { (byte) single }, 0, 1);
	}

	@Override
	public final void write(byte[] line, int offset, int length) {
		if (length > this.buffer.remaining() || this.lines == MAX_LINES) {
			flush();
		}
		if (length > CAPACITY) {
			this.ends[this.lines++] = length;
			pass(ByteBuffer.wrap(line, offset, length).slice());
		}
		else {
			this.ends[this.lines++] = this.buffer.put(line, offset, length).position();
		}
	}

	@Override
	public final void flush() {
		if (this.lines > 0) {
			pass(this.buffer.flip());
			this.buffer.clear();
		}
	}

	private void pass(ByteBuffer bytes) {
		try {
			if (this.torn) {
				drain(ByteBuffer.wrap(new byte[] { '\n' }));
				this.torn = false;
			}
			drain(bytes);
		}
		catch (IOException | RuntimeException ex) {
			int whole = 0;
			while (whole < this.lines && this.ends[whole] <= bytes.position()) {
				whole++;
			}
			this.torn |= bytes.position() > ((whole > 0) ? this.ends[whole - 1] : 0);
			this.losses.lost(this.lines - whole, ex);
		}
		this.lines = 0;
	}

}
