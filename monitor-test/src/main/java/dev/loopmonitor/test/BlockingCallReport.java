package dev.loopmonitor.test;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Attribution;
import org.jspecify.annotations.Nullable;

/** Groups the blocking calls of one test by line, and writes them for people to read. */
final class BlockingCallReport {

	private static final int MAX_LINES = 1000;

	private static final int MAX_LISTED = 10;

	private final Map<String, Line> forbidden = new LinkedHashMap<>();

	private final Map<String, Line> excused = new LinkedHashMap<>();

	private final Function<BlockingCall, GroupKind> kinds;

	private int notKept;

	BlockingCallReport(Function<BlockingCall, GroupKind> kinds) {
		this.kinds = kinds;
	}

	void forbid(BlockingCall call, Attribution attribution, @Nullable String referenceHolder) {
		add(this.forbidden, new Line(call, this.kinds.apply(call), attribution, referenceHolder, 1));
	}

	void excuse(BlockingCall call, Attribution attribution, String reason) {
		add(this.excused, new Line(call, this.kinds.apply(call), attribution, reason, 1));
	}

	private void add(Map<String, Line> lines, Line line) {
		String key = line.attribution().frame() + " " + line.longest().cause() + " " + line.remark();
		if (lines.size() < MAX_LINES || lines.containsKey(key)) {
			lines.merge(key, line, Line::plus);
		}
		else {
			this.notKept++;
		}
	}

	boolean isEmpty() {
		return this.forbidden.isEmpty() && this.excused.isEmpty();
	}

	/** Returns the report on the calls that fail the test, or null if there are none. */
	@Nullable String failure() {
		if (this.forbidden.isEmpty()) {
			return null;
		}
		List<String> parts = new ArrayList<>(longest(this.forbidden).stream().map(Line::report).toList());
		if (this.forbidden.size() > MAX_LISTED) {
			parts.add("There are " + (this.forbidden.size() - MAX_LISTED) + " more lines that blocked.");
		}
		parts.add("To accept a call, allow its culprit's id or its Class#method.");
		return String.join("\n\n", parts);
	}

	/** Returns a note for each line that blocked and does not fail the test. */
	List<String> excused() {
		List<String> notes = new ArrayList<>();
		longest(this.excused).forEach((line) -> notes.add(line.summary() + ": " + line.remark()));
		int more = this.excused.size() - notes.size() + this.notKept;
		if (more > 0) {
			notes.add(more + " more blocking calls are not listed");
		}
		return notes;
	}

	private static List<Line> longest(Map<String, Line> lines) {
		return lines.values().stream().sorted(Comparator.comparing(Line::nanos).reversed()).limit(MAX_LISTED).toList();
	}

	/**
	 * The calls at one line, shown by the longest of them.
	 *
	 * @param remark why they are excused, or else the class that holds their method
	 * reference, if any
	 */
	private record Line(BlockingCall longest, GroupKind kind, Attribution attribution, @Nullable String remark,
			long count) {

		Line plus(Line other) {
			Line longer = (other.nanos() > nanos()) ? other : this;
			return new Line(longer.longest, longer.kind, longer.attribution, this.remark, this.count + other.count);
		}

		long nanos() {
			Duration duration = this.longest.duration();
			return (duration != null) ? duration.toNanos() : Long.MAX_VALUE;
		}

		// Build tools show the first line alone, so it has the cause, line and id.
		String summary() {
			String frame = this.attribution.frame();
			String culprit = this.attribution.culprit();
			return printable(this.kind.title() + " " + this.longest.threadName() + " made a blocking call" + length()
					+ " (" + this.longest.cause().label() + ")" + ((frame != null) ? " at " + frame : "")
					+ ((culprit != null) ? " [culprit " + culprit + "]" : ""));
		}

		private String length() {
			if (this.longest.duration() == null) {
				return " that has not returned";
			}
			double millis = nanos() / (double) TimeUnit.MILLISECONDS.toNanos(1);
			return (millis > 0) ? String.format(Locale.ROOT, " of %.3f ms", millis) : "";
		}

		String report() {
			StringBuilder text = new StringBuilder(summary());
			field(text, "Called by", (this.remark != null) ? "a method reference in " + this.remark : null);
			field(text, "Route", this.attribution.route());
			field(text, "Calling", this.attribution.operation());
			field(text, "On", this.longest.target());
			field(text, "Calls", (this.count > 1) ? this.count + ", of which this is the longest" : null);
			field(text, "Advice", this.longest.cause().advice());
			if (this.longest.truncated()) {
				field(text, "Incomplete",
						"Flight Recorder kept " + this.longest.stack().size() + " frames, so the caller or an allowed"
								+ " method may be missing. Add -XX:FlightRecorderOptions:stackdepth="
								+ FlightRecording.STACK_DEPTH + ".");
			}
			text.append("\n  Stack:");
			for (String frame : this.attribution.stack()) {
				text.append(frame.startsWith("...") ? "\n    " : "\n    at ").append(printable(frame));
			}
			return text.toString();
		}

		private static void field(StringBuilder text, String name, @Nullable String value) {
			if (value != null) {
				text.append("\n  ").append(name).append(": ").append(printable(value));
			}
		}

		private static String printable(String text) {
			return text.replaceAll("\\p{Cc}", "?");
		}

	}

}
