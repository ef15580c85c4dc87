package dev.loopmonitor.loop.internal.stack;

import java.util.List;
import java.util.Set;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;
import dev.loopmonitor.loop.internal.stack.Site.Scope;

/**
 * Finds the sites for Reactor's and Netty's own work. The innermost frame differs in
 * every sample, so each sort of work is charged to a frame that all its samples share.
 */
final class DispatcherSites {

	private static final String SENDER = "reactor.netty.channel.MonoSendMany";

	/**
	 * The method that writes a body of many items. It stands for the whole stream, which
	 * has no frame in common from one span to the next, so it has no line.
	 */
	static final Site STREAM = new Site(
			new StackTraceElement(SENDER + "$SendManyInner", "run", "MonoSendMany.java", -1), false, null, null);

	private static final List<String> STEPS_OF_A_STREAM = List.of("reactor.", "io.netty.", "org.springframework.http.",
			"org.springframework.core.codec.", "org.springframework.core.io.buffer.");

	private static final Set<String> TRANSPORT_CALLS = Set.of("doWrite", "doReadBytes", "doReadMessages", "doClose",
			"doConnect", "doBind");

	private static final Set<String> SOURCE_LOOPS = Set.of("slowPath", "fastPath");

	private static final List<String> OPERATOR_LOOPS = List.of("drain", "runAsync", "runSync", "runBackfused",
			"resubscribe", "replay");

	private static final String OPERATORS = "reactor.core.publisher.";

	/** These subscribe to their sources in a loop. */
	private static final List<String> COMBINERS = List.of(OPERATORS + "MonoZip", OPERATORS + "MonoWhen");

	private final CallStack stack;

	/** The frames from here outwards have finished with the value that they found. */
	private final int end;

	DispatcherSites(CallStack stack) {
		this.stack = stack;
		int end = 0;
		while (end < stack.size() && !deliversResult(stack.type(end), stack.method(end))) {
			end++;
		}
		this.end = end;
	}

	/**
	 * WebFlux finds a handler with a loop and {@code next()}, and its arguments with
	 * {@code zip}. It then serves the whole request on top of their frames.
	 */
	private static boolean deliversResult(String type, String method) {
		return switch (method) {
			case "onNext" -> type.startsWith(OPERATORS + "MonoNext$");
			case "signal" -> Frames.startsWithAny(type, COMBINERS);
			default -> false;
		};
	}

	static boolean isStepOfStream(Site site) {
		return !site.application() && Frames.startsWithAny(site.element().getClassName(), STEPS_OF_A_STREAM);
	}

	/**
	 * Adds the stream, or the call to the transport and the loop that drives the work.
	 */
	void addTo(List<Site> sites) {
		int sender = innermostSender();
		boolean writing = sender >= 0 && !asksForItems(sender);
		int transport = transportCall();
		int loop = writing ? -1 : outermostLoop((sender >= 0) ? sender : this.end);
		if (writing || (sender >= 0 && loop >= 0)) {
			String step = !sites.isEmpty() ? Frames.method(sites.get(0).element())
					: (transport >= 0) ? Frames.method(this.stack.element(transport)) : null;
			if (loop >= 0) {
				sites.add(new Site(this.stack.element(loop), false, null, null));
			}
			sites.add(new Site(STREAM.element(), false, step, null));
			return;
		}
		if (transport >= 0) {
			String call = this.stack.element(0).isNativeMethod() ? Frames.method(this.stack.element(0)) : null;
			sites.add(new Site(this.stack.element(transport), false, call, null, Scope.ONE_SPAN));
		}
		if (loop >= 0) {
			sites.add(new Site(this.stack.element(loop), false, null, null));
		}
	}

	/**
	 * Adds the last resort: the handler or task in which the time went, and the method at
	 * work in it. A loop that is polling or between tasks has neither.
	 */
	void addLastResortTo(List<Site> sites) {
		int task = handlerOrTask();
		if (task < 0) {
			return;
		}
		sites.add(new Site(this.stack.element(task), false, null, null, Scope.NO_STALL));
		int working = -1;
		for (int i = 0; i <= task && !PassThrough.isSignalling(this.stack.method(i)); i++) {
			// An operator that is in no loop has only the one signal to pass on.
			if (isOwnCode(i) && !this.stack.type(i).startsWith(OPERATORS)) {
				working = i;
			}
		}
		if (working == task) {
			sites.remove(sites.size() - 1);
		}
		if (working >= 0) {
			sites.add(new Site(this.stack.element(working), false, null, null, Scope.ONE_SPAN));
		}
	}

	/** Returns the index of the innermost source that is emitting, or -1. */
	int innermostSource() {
		for (int i = 0; i < this.end; i++) {
			if (SOURCE_LOOPS.contains(this.stack.method(i)) && isLoop(i)) {
				return i;
			}
		}
		return -1;
	}

	/** Prefers a source, since the operators after it drain only now and then. */
	private int outermostLoop(int before) {
		int source = -1;
		int operator = -1;
		for (int i = 0; i < before; i++) {
			if (isLoop(i)) {
				operator = i;
				source = SOURCE_LOOPS.contains(this.stack.method(i)) ? i : source;
			}
		}
		return (source >= 0) ? source : operator;
	}

	private boolean isLoop(int index) {
		String method = this.stack.method(index);
		return (SOURCE_LOOPS.contains(method) || Frames.startsWithAny(method, OPERATOR_LOOPS)
				|| ("subscribe".equals(method) && Frames.startsWithAny(this.stack.type(index), COMBINERS)))
				&& this.stack.kind(index) == Kind.DISPATCHER && this.stack.type(index).startsWith("reactor.")
				&& !hasEnded(index);
	}

	private boolean hasEnded(int index) {
		return index > 0 && switch (this.stack.method(index - 1)) {
			case "onComplete", "onError", "complete", "checkTerminated" -> true;
			default -> false;
		};
	}

	private int innermostSender() {
		for (int i = 0; i < this.end; i++) {
			if (this.stack.type(i).startsWith(SENDER) || this.stack.type(i).startsWith(Frames.SEND_OPERATOR)) {
				return hasEnded(i) ? -1 : i;
			}
		}
		return -1;
	}

	private boolean asksForItems(int sender) {
		return switch (this.stack.method(sender)) {
			case "subscribe", "onSubscribe", "request" -> true;
			default -> sender > 0 && "request".equals(this.stack.method(sender - 1));
		};
	}

	private int transportCall() {
		for (int i = 0; i < this.end && !Frames.isSignal(this.stack.element(i)); i++) {
			if (TRANSPORT_CALLS.contains(this.stack.method(i)) && this.stack.type(i).startsWith("io.netty.channel.")) {
				return i;
			}
		}
		return -1;
	}

	private int handlerOrTask() {
		int task = -1;
		for (int i = 0; i < this.stack.size(); i++) {
			if (isOwnCode(i)) {
				if (!this.stack.type(i).startsWith("io.netty.channel.") && i + 1 < this.stack.size()
						&& this.stack.type(i + 1).endsWith("ChannelHandlerContext")) {
					return i;
				}
				task = i;
			}
		}
		return task;
	}

	/** Tells the code that a loop runs from the code of the loop itself. */
	private boolean isOwnCode(int index) {
		String type = this.stack.type(index);
		if (this.stack.kind(index) != Kind.DISPATCHER || this.stack.isGenerated(index)) {
			return false;
		}
		if (type.startsWith("io.netty.")) {
			return type.contains("Channel") || type.startsWith("io.netty.handler.");
		}
		return type.startsWith("kotlin")
				|| (type.startsWith("reactor.") && !type.startsWith("reactor.core.scheduler."));
	}

}
