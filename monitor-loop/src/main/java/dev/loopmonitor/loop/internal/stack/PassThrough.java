package dev.loopmonitor.loop.internal.stack;

import java.util.Arrays;
import java.util.Set;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;

/**
 * Finds the frames that only pass a signal, an event or a task on.
 * <p>
 * It looks at each segment, which is a run of frames between those of Reactor or Netty. A
 * segment passes on if it was entered with a signal and left with one of the same sort,
 * whatever helpers lie between. No name decides alone, so a method that merely is called
 * {@code request} or {@code run} can still be blamed.
 */
final class PassThrough {

	private static final Set<String> SIGNALS = Set.of("onSubscribe", "onNext", "tryOnNext", "onError", "onComplete",
			"hookOnSubscribe", "hookOnNext", "hookOnError", "hookOnComplete", "currentContext");

	private static final Set<String> DEMAND = Set.of("request", "cancel", "poll");

	private static final Set<String> FLOW = Set.of("emit", "collect");

	private static final Set<String> INBOUND = Set.of("channelRead", "channelRead0", "decode", "channelReadComplete",
			"channelActive", "channelInactive", "channelRegistered", "channelUnregistered", "channelWritabilityChanged",
			"userEventTriggered", "exceptionCaught");

	private static final Set<String> OUTBOUND = Set.of("write", "writeAndFlush", "flush", "read", "close", "connect",
			"bind", "disconnect", "deregister");

	private static final Set<String> TASKS = Set.of("run", "call", "runTask", "safeExecute");

	private final CallStack stack;

	private final Role[] roles;

	PassThrough(CallStack stack) {
		this.stack = stack;
		this.roles = new Role[stack.size()];
		Arrays.fill(this.roles, Role.WORKS);
		int from = 0;
		for (int to = 0; to <= stack.size(); to++) {
			if (to == stack.size() || stack.kind(to) == Kind.DISPATCHER) {
				markSegment(from, to);
				from = to + 1;
			}
		}
		markFilters();
	}

	Role roleOf(int index) {
		return this.roles[index];
	}

	/** Tells whether a method's job is to receive or to send a signal or an event. */
	static boolean isSignalling(String method) {
		return SIGNALS.contains(method) || DEMAND.contains(method) || INBOUND.contains(method)
				|| OUTBOUND.contains(method) || method.startsWith("subscribe") || method.startsWith("fire")
				|| method.startsWith("invoke");
	}

	private void markSegment(int from, int to) {
		int entry = to - 1;
		while (entry >= from && this.stack.kind(entry) == Kind.INDIRECTION) {
			entry--;
		}
		if (entry < from) {
			return;
		}
		if (from > 0 && passesOn(entry, from - 1, to)) {
			Arrays.fill(this.roles, from, to, Role.PASSES_ON);
			return;
		}
		if (from > 0 && (SIGNALS.contains(this.stack.method(from - 1)) || isFiring(from - 1))) {
			Arrays.fill(this.roles, from, to, Role.EMITS);
		}
		if (to < this.stack.size() && SIGNALS.contains(this.stack.method(entry))) {
			markOuterSubscribers(from, entry);
		}
		else if (to < this.stack.size() && TASKS.contains(this.stack.method(to))) {
			markTaskWrappers(from, entry);
		}
	}

	private boolean passesOn(int entry, int callee, int caller) {
		String in = this.stack.method(entry);
		String out = this.stack.method(callee);
		boolean bottom = caller == this.stack.size();
		if (isTask(callee) && (bottom || TASKS.contains(this.stack.method(caller)))) {
			return true;
		}
		if (bottom) {
			return false;
		}
		if (INBOUND.contains(in) || OUTBOUND.contains(in)) {
			boolean sameWay = INBOUND.contains(in) ? isFiring(callee) || INBOUND.contains(out) : OUTBOUND.contains(out);
			return sameWay && this.stack.type(caller).startsWith("io.netty.");
		}
		if (SIGNALS.contains(in)) {
			return SIGNALS.contains(out) || DEMAND.contains(out);
		}
		return (DEMAND.contains(in) && DEMAND.contains(out)) || (FLOW.contains(in) && in.equals(out))
				|| ("subscribe".equals(in) && subscribesForAnother(callee));
	}

	/** An operator hands its source a subscriber. Code that starts work makes one. */
	private boolean subscribesForAnother(int callee) {
		int inner = callee;
		while (inner > 0 && "subscribe".equals(this.stack.method(inner))) {
			inner--;
		}
		return "subscribe".equals(this.stack.method(callee)) && !"subscribeWith".equals(this.stack.method(inner));
	}

	/** Subscribers that call each other leave the work to the innermost. */
	private void markOuterSubscribers(int from, int entry) {
		for (int i = from; i < entry; i++) {
			if (this.stack.method(i).equals(this.stack.method(entry))) {
				Arrays.fill(this.roles, i + 1, entry + 1, Role.PASSES_ON);
				return;
			}
		}
	}

	/** Marks the classes between the loop and the last that is entered as a task. */
	private void markTaskWrappers(int from, int entry) {
		String type = topLevelType(entry);
		for (int i = entry - 1; i >= from; i--) {
			if (this.stack.kind(i) == Kind.INDIRECTION || topLevelType(i).equals(type)) {
				continue;
			}
			if (!isTask(i) || (this.stack.kind(i) != Kind.APPLICATION && this.stack.kind(i + 1) == Kind.APPLICATION)) {
				return;
			}
			Arrays.fill(this.roles, i + 1, entry + 1, Role.WRAPS_TASK);
			type = topLevelType(i);
		}
	}

	/** A web filter's chain is Spring's code, so it does not end a segment. */
	private void markFilters() {
		for (int i = 0; i < this.stack.size(); i++) {
			if (this.stack.kind(i) == Kind.LIBRARY && "filter".equals(this.stack.method(i))
					&& (this.stack.type(i).contains("FilterChain") || this.stack.type(i).contains(".CoWebFilter$"))) {
				for (int j = i; j < this.stack.size() && this.stack.kind(j) != Kind.DISPATCHER; j++) {
					if (j > i || (i > 0 && this.stack.kind(i - 1) == Kind.DISPATCHER)) {
						this.roles[j] = Role.PASSES_ON;
					}
				}
			}
		}
	}

	private boolean isTask(int index) {
		return TASKS.contains(this.stack.method(index)) || Frames.isLambda(this.stack.element(index));
	}

	private boolean isFiring(int index) {
		return this.stack.method(index).startsWith("fire") && this.stack.type(index).startsWith("io.netty.");
	}

	private String topLevelType(int index) {
		String type = this.stack.type(index);
		int nested = type.indexOf('$');
		return (nested < 0) ? type : type.substring(0, nested);
	}

	/** What a frame has to do with the work further in. */
	enum Role {

		/** It does the work, or started it. */
		WORKS,

		/** It made the signal that the work answers, as a driver does from a reply. */
		EMITS,

		/** It runs another class's task. It may be a decorator, or the task's owner. */
		WRAPS_TASK,

		PASSES_ON

	}

}
