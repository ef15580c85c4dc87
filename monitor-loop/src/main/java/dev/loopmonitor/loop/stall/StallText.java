package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Writes a stall for people to read. */
final class StallText {

	private StallText() {
	}

	static String summary(Stall stall) {
		StringBuilder text = new StringBuilder("Event loop ").append(stall.loop())
			.append(stall.open() ? " has been stalled for " : " was stalled for ")
			.append(stall.duration().toMillis())
			.append(" ms (")
			.append(stall.cause().label())
			.append(')');
		if (stall.frame() != null) {
			text.append(" at ").append(stall.frame());
		}
		if (stall.culprit() != null) {
			text.append(" [culprit ").append(stall.culprit()).append(']');
		}
		return Text.printable(text.toString());
	}

	static String report(Stall stall) {
		StringBuilder text = new StringBuilder(summary(stall));
		Duration cpuTime = stall.cpuTime();
		LockOwner owner = stall.lockOwner();
		field(text, "Started", stall.start().toString());
		field(text, "CPU time", (cpuTime != null) ? cpuTime.toMillis() + " ms" : "unknown");
		field(text, "Breakdown", breakdown(stall.breakdown()));
		field(text, "Connections",
				stall.acceptsConnections() ? "this loop accepts them, so all new connections waited too" : null);
		field(text, "Route", stall.route());
		field(text, "Calling", stall.operation());
		if (stall.frame() == null && stall.cause().blamesCode()) {
			field(text, "Line",
					(stall.samples() == 0) ? "unknown, as no stack was taken" : "unknown, as the stacks do not agree");
		}
		if (owner != null) {
			field(text, "Lock owner", owner.name() + (owner.deadlock() ? " (DEADLOCK)" : ""));
		}
		field(text, "Advice", stall.advice());
		stack(text, "Stack", stall.stack());
		if (owner != null) {
			stack(text, "Lock owner's stack", owner.stack());
		}
		return text.toString();
	}

	/** Lists the parts of a millisecond or more, largest first. */
	private static String breakdown(TimeBreakdown breakdown) {
		return breakdown.parts()
			.entrySet()
			.stream()
			.filter((part) -> part.getValue().toMillis() > 0)
			.sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
			.map((part) -> part.getValue().toMillis() + " ms " + part.getKey().replace("classLoading", "class loading"))
			.collect(Collectors.joining(", "));
	}

	private static void field(StringBuilder text, String name, @Nullable String value) {
		if (value != null) {
			text.append("\n  ").append(name).append(": ").append(Text.printable(value));
		}
	}

	private static void stack(StringBuilder text, String title, List<String> frames) {
		if (!frames.isEmpty()) {
			text.append("\n  ").append(title).append(':');
			for (String frame : frames) {
				text.append(frame.startsWith("...") ? "\n    " : "\n    at ").append(Text.printable(frame));
			}
		}
	}

}
