package dev.loopmonitor.loop.stall;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.TraceIds;
import org.jspecify.annotations.Nullable;

/**
 * A time for which one loop was kept from its other work. Immutable. What is unknown is
 * null. While a stall is open, all but its first four components can still change.
 *
 * @param sequence numbers the stalls of one monitor; the same while open and once closed
 * @param group the name of the loop's group
 * @param loop the name of the loop
 * @param start when it began
 * @param duration its exact length, or its age while open. For a loop in probe mode, how
 * long the probe waited.
 * @param open whether the loop is still stalled
 * @param cause why
 * @param cpuTime the CPU time that the loop's thread used, estimated from readings taken
 * during and around the stall
 * @param culprit the id of the culprit that is charged with it
 * @param frame the line to blame, as in {@code shop.Stock.reserve(Stock.java:41)}
 * @param operation the library method that the frame called
 * @param route the route for which the guilty code worked, as in {@code GET /stock/{id}}
 * @param lockOwner who held the lock, if the cause is {@link Cause#LOCK}
 * @param stack the loop's stack, innermost first, with plumbing folded; empty without a
 * frame
 * @param samples how many stacks were taken
 * @param breakdown where its time went
 * @param acceptsConnections whether the loop is known to accept a server's connections,
 * so that all new ones waited too
 * @param kind whether the thread is an event loop or a scheduler's
 * @param triggeredBy the route of the request that started the code, if it is not proven
 * that the code worked for that request
 * @param trace the guilty request's span
 * @param delayedRequests how many requests waited for it. Most are found only once it has
 * ended.
 */
public record Stall(long sequence, String group, String loop, Instant start, Duration duration, boolean open,
		Cause cause, @Nullable Duration cpuTime, @Nullable String culprit, @Nullable String frame,
		@Nullable String operation, @Nullable String route, @Nullable LockOwner lockOwner, List<String> stack,
		int samples, TimeBreakdown breakdown, boolean acceptsConnections, GroupKind kind, @Nullable String triggeredBy,
		@Nullable TraceIds trace, @Nullable Integer delayedRequests) {

	/**
	 * Creates a stall.
	 * @since 0.2.0
	 */
	public Stall {
		stack = List.copyOf(stack);
	}

	/** Creates a stall whose breakdown is unknown. */
	public Stall(long sequence, String group, String loop, Instant start, Duration duration, boolean open, Cause cause,
			@Nullable Duration cpuTime, @Nullable String culprit, @Nullable String frame, @Nullable String operation,
			@Nullable String route, @Nullable LockOwner lockOwner, List<String> stack, int samples) {
		this(sequence, group, loop, start, duration, open, cause, cpuTime, culprit, frame, operation, route, lockOwner,
				stack, samples, TimeBreakdown.allUnknown(duration), false, GroupKind.EVENT_LOOP, null, null, null);
	}

	/** Returns the duration in seconds. */
	public double seconds() {
		return this.duration.toNanos() / 1e9;
	}

	/**
	 * Returns the id of the guilty request's trace.
	 * @since 0.2.0
	 */
	public @Nullable String traceId() {
		return (this.trace != null) ? this.trace.traceId() : null;
	}

	/**
	 * Returns the id of the guilty request's span.
	 * @since 0.2.0
	 */
	public @Nullable String spanId() {
		return (this.trace != null) ? this.trace.spanId() : null;
	}

	/**
	 * Returns the known facts but the stacks, as a new flat map of text, numbers and
	 * flags, for structured logs and events.
	 */
	public Map<String, Object> fields() {
		Map<String, Object> fields = new LinkedHashMap<>();
		BiConsumer<String, @Nullable Object> known = (key, value) -> {
			if (value != null) {
				fields.put(key, value);
			}
		};
		known.accept("group", this.group);
		known.accept("loop", this.loop);
		known.accept("start", this.start.toString());
		known.accept("seconds", seconds());
		known.accept("open", this.open);
		known.accept("cause", this.cause.label());
		known.accept("cpuSeconds", (this.cpuTime != null) ? this.cpuTime.toNanos() / 1e9 : null);
		known.accept("culprit", this.culprit);
		known.accept("frame", this.frame);
		known.accept("operation", this.operation);
		known.accept("route", this.route);
		known.accept("triggeredBy", this.triggeredBy);
		known.accept("traceId", traceId());
		known.accept("spanId", spanId());
		known.accept("delayedRequests", this.open ? null : this.delayedRequests);
		known.accept("lockOwner", (this.lockOwner != null) ? this.lockOwner.name() : null);
		known.accept("deadlock", (this.lockOwner != null) ? this.lockOwner.deadlock() : null);
		return fields;
	}

	/**
	 * Returns one line on what to do about it.
	 * @since 0.2.0
	 */
	public String advice() {
		if (this.kind == GroupKind.SCHEDULER && this.cause == Cause.CPU) {
			return "Timers and other tasks wait behind it. Split the computation, or run it with subscribeOn(Schedulers.boundedElastic()).";
		}
		boolean throttled = this.cause == Cause.STARVED && !this.breakdown.throttled().isZero();
		return throttled
				? "The process was throttled: it had used up its container's CPU quota. Raise the limit, or see in the hot spots what uses the CPU."
				: this.cause.advice();
	}

	/** Returns one line that says which loop, how long, why and where. */
	public String summary() {
		return StallText.summary(this);
	}

	/** Returns all that is known, as several lines that can be pasted into a ticket. */
	public String report() {
		return StallText.report(this);
	}

}
