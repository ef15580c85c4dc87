package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;

/**
 * Brings out the failures that a {@code PrintStream} or {@code PrintWriter} swallows.
 */
final class PrintStreams {

	private PrintStreams() {
	}

	/**
	 * Throws if the target has ever failed. Its flag cannot be cleared, so no later write
	 * is known to have arrived, and all count as lost. The usual cause, a pipe whose
	 * reader has gone, is for good.
	 */
	static void check(Object target) throws IOException {
		if ((target instanceof PrintStream stream && stream.checkError())
				|| (target instanceof PrintWriter writer && writer.checkError())) {
			throw new IOException("the stream has failed, perhaps because its reader has gone");
		}
	}

}
