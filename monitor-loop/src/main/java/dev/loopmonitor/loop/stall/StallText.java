package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.internal.text.Report;
import dev.loopmonitor.loop.internal.text.Text;

/** Writes a stall for people to read. */
final class StallText {

	private StallText() {
	}

	static String summary(Stall stall) {
		StringBuilder text = new StringBuilder(stall.kind().title()).append(' ')
			.append(stall.loop())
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
		Report text = new Report(summary(stall));
		Duration cpuTime = stall.cpuTime();
		LockOwner owner = stall.lockOwner();
		text.field("Started", stall.start().toString());
		text.field("CPU time", (cpuTime != null) ? cpuTime.toMillis() + " ms" : "unknown");
		text.field("Breakdown", breakdown(stall.breakdown()));
		text.field("Connections",
				stall.acceptsConnections() ? "this loop accepts them, so all new connections waited too" : null);
		text.field("Route", stall.route());
		text.field("Triggered by", stall.triggeredBy());
		text.field("Trace", (stall.trace() != null) ? stall.traceId() + " (span " + stall.spanId() + ")" : null);
		text.field("Delayed requests",
				(stall.delayedRequests() != null && !stall.open()) ? stall.delayedRequests().toString() : null);
		text.field("Calling", stall.operation());
		if (stall.frame() == null && stall.cause().blamesCode()) {
			text.field("Line",
					(stall.samples() == 0) ? "unknown, as no stack was taken" : "unknown, as the stacks do not agree");
		}
		if (owner != null) {
			text.field("Lock owner", owner.name() + (owner.deadlock() ? " (DEADLOCK)" : ""));
		}
		text.field("Advice", stall.advice());
		text.stack("Stack", stall.stack());
		if (owner != null) {
			text.stack("Lock owner's stack", owner.stack());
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

}
