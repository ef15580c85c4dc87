package dev.loopmonitor.benchmarks.detection;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A child JVM's log of the times that it stopped all threads, and why. */
final class SafepointLog implements AutoCloseable {

	private static final Pattern LINE = Pattern.compile("Safepoint \"(\\w+)\".* Total: (\\d+) ns");

	/** Collections and housekeeping, which a JVM does with or without the monitor. */
	private static final Pattern ROUTINE = Pattern.compile(".*Collect.*|Cleanup|ICBufferFull");

	private final Path file = Files.createTempFile("safepoints", ".log");

	private int linesRead;

	private int stops;

	SafepointLog() throws IOException {
	}

	String jvmOption() {
		return "-Xlog:safepoint:file=" + this.file + "::filecount=0";
	}

	/** Returns the longest stops since the last call. */
	Longest take() throws IOException {
		List<String> lines = Files.readAllLines(this.file);
		double routine = 0;
		double other = 0;
		for (String line : lines.subList(this.linesRead, lines.size())) {
			Matcher stop = LINE.matcher(line);
			if (stop.find()) {
				this.stops++;
				double millis = Long.parseLong(stop.group(2)) / 1e6;
				boolean isRoutine = ROUTINE.matcher(stop.group(1)).matches();
				routine = Math.max(routine, isRoutine ? millis : 0);
				other = Math.max(other, isRoutine ? 0 : millis);
			}
		}
		this.linesRead = lines.size();
		return new Longest(routine, other);
	}

	/** Returns how many stops have been read in all. Start-up alone has several. */
	int stops() {
		return this.stops;
	}

	@Override
	public void close() throws IOException {
		Files.delete(this.file);
	}

	/** The longest stop of each kind, in milliseconds. Taking a stack is "other". */
	record Longest(double routine, double other) {
	}

}
