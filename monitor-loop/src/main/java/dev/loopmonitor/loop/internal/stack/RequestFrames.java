package dev.loopmonitor.loop.internal.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.internal.stack.Frames.Owner;
import org.jspecify.annotations.Nullable;

/**
 * Tells which frames of a stack work for the request that its thread has taken up.
 * <p>
 * They begin at the frame that took it up, and end at the first hand-over: a place from
 * which the code may be another request's. That is a source with many subscribers, a
 * pool, or any code outside Reactor and Netty that emits a signal or starts a
 * subscription. What may be a hand-over counts as one.
 */
final class RequestFrames {

	/** The package whose methods take up requests. */
	static final String OURS = "dev.loopmonitor.loop.internal.request.";

	private static final String PUBLISHERS = "reactor.core.publisher.";

	/** Sources that keep a list of subscribers. Subscribing to one is no hand-over. */
	private static final Pattern SHARED_SOURCE = Pattern
		.compile("Sink(Many|One|Empty)|\\w*Processor|MonoCache|FluxReplay|FluxPublish(\\$|$)|FluxRefCount");

	/** Methods that emit into a sink which only their own subscriber reads. */
	private static final Set<String> WITH_OWN_SINKS = Set.of(
			PUBLISHERS + "FluxRetryWhen$RetryWhenMainSubscriber.onError",
			PUBLISHERS + "FluxRepeatWhen$RepeatWhenMainSubscriber.onComplete");

	/** Where a signal leaves such an operator again. */
	private static final List<String> AFTER_OWN_SINKS = List.of(PUBLISHERS + "FluxRetryWhen$RetryWhenOther",
			PUBLISHERS + "FluxRepeatWhen$RepeatWhenOther", PUBLISHERS + "SerializedSubscriber");

	private static final List<String> OWN_SINKS = List.of(PUBLISHERS + "SinkManySerialized",
			PUBLISHERS + "SinkManyEmitterProcessor", PUBLISHERS + "FluxPublish$PubSubInner");

	private static final List<String> EMITTERS = List.of(PUBLISHERS + "MonoCreate", PUBLISHERS + "FluxCreate");

	private static final Set<String> EMITTING = Set.of("next", "success", "complete", "error");

	/** Code that serves whoever is next. */
	private static final List<String> SHARED = List.of("reactor.pool.", "reactor.netty.internal.shaded.",
			"reactor.netty.resources.", "reactor.netty.http.client.Http2", "reactor.netty.http.client.Http3",
			"io.netty.handler.codec.http2.", "io.netty.resolver.", "kotlinx.coroutines.EventLoop");

	/**
	 * The parts of that code that serve one stream, or a connection's present borrower.
	 */
	private static final Pattern NOT_SHARED = Pattern
		.compile("\\.(AbstractHttp2StreamChannel|Http2StreamFrameTo)|\\.(onStateChange|onUncaughtException)$");

	private static final Set<String> REACTIVE_STREAMS = Set.of("subscribe", "onSubscribe", "request", "cancel",
			"onNext", "tryOnNext", "onComplete", "onError");

	private final CallStack stack;

	/** The frame that took up the request, or -1. */
	private final int entry;

	/** The frames between this one and the entry are the request's. */
	private final int handOver;

	RequestFrames(CallStack stack) {
		this.stack = stack;
		this.entry = findEntry();
		this.handOver = findHandOver();
	}

	private int findEntry() {
		for (int i = 0; i < this.stack.size(); i++) {
			if (this.stack.type(i).startsWith(OURS)
					&& ("inRequest".equals(this.stack.method(i)) || "triggered".equals(this.stack.method(i)))) {
				return i;
			}
		}
		return -1;
	}

	private int findHandOver() {
		if (this.entry < 0 || "triggered".equals(this.stack.method(this.entry))) {
			return this.entry;
		}
		boolean calledByOthers = false;
		boolean inOwnSink = false;
		for (int i = this.entry - 1; i >= 0; i--) {
			String type = this.stack.type(i);
			inOwnSink = WITH_OWN_SINKS.contains(type + "." + this.stack.method(i))
					|| (inOwnSink && type.startsWith(PUBLISHERS) && !Frames.startsWithAny(type, AFTER_OWN_SINKS));
			boolean shared = isShared(i) && !(inOwnSink && Frames.startsWithAny(type, OWN_SINKS));
			if (shared || (calledByOthers && (isSignal(i) || startsSubscription(i)))) {
				return i;
			}
			// A generator's sink has only the one subscriber that asked it.
			calledByOthers = !this.stack.type(i).startsWith(PUBLISHERS + "FluxGenerate")
					&& (calledByOthers || isOthers(i));
		}
		return -1;
	}

	private boolean isShared(int index) {
		String type = this.stack.type(index);
		if (!type.startsWith(PUBLISHERS)) {
			return Frames.startsWithAny(type, SHARED)
					&& !NOT_SHARED.matcher(Frames.method(this.stack.element(index))).find();
		}
		return isEmitter(index) || (SHARED_SOURCE.matcher(type.substring(PUBLISHERS.length())).lookingAt()
				&& !this.stack.method(index).startsWith("subscribe"));
	}

	/**
	 * Whoever holds the sink of {@code create} can emit into it, and may leave no telling
	 * frame, as with {@code sink::next}. Only Reactor Netty is known to use its own.
	 */
	private boolean isEmitter(int index) {
		String caller = this.stack.type(index + 1);
		return Frames.startsWithAny(this.stack.type(index), EMITTERS) && EMITTING.contains(this.stack.method(index))
				&& !caller.startsWith("reactor.netty.") && !Frames.startsWithAny(caller, EMITTERS);
	}

	/**
	 * Tells whether a signal has reached a subscriber beyond a hand-over. The time is
	 * then that subscriber's, though the nearest line may be the one that emitted.
	 */
	private boolean servesAnother() {
		boolean handedOver = this.handOver >= 0 && !startsSubscription(this.handOver);
		for (int i = this.handOver; i >= 0; i--) {
			handedOver = handedOver || isShared(i);
			if (handedOver && isSignal(i)) {
				return true;
			}
		}
		return false;
	}

	private boolean isSignal(int index) {
		return Frames.isSignal(this.stack.element(index)) || "tryOnNext".equals(this.stack.method(index));
	}

	private boolean startsSubscription(int index) {
		return "subscribe".equals(this.stack.method(index)) && this.stack.type(index).startsWith(PUBLISHERS);
	}

	/** An operator from any library is a link in the chain, as Netty's handlers are. */
	private boolean isOthers(int index) {
		return this.stack.kind(index).owner != Owner.PLUMBING && !this.stack.type(index).startsWith("io.netty.")
				&& !REACTIVE_STREAMS.contains(this.stack.method(index));
	}

	/** Returns what the stack proves of its sites, or null if it shows no request. */
	@Nullable RequestProof proof(List<Site> sites) {
		if (this.entry < 0) {
			return null;
		}
		List<Site> own = new ArrayList<>();
		for (Site site : servesAnother() ? List.<Site>of() : sites) {
			int index = indexOf(site);
			if (index > this.handOver && index < this.entry) {
				own.add(site);
			}
		}
		return new RequestProof(List.copyOf(own), this.handOver < 0);
	}

	/**
	 * A site that stands for a whole stream or search is no frame, and counts as the top.
	 */
	private int indexOf(Site site) {
		for (int i = 0; i < this.stack.size(); i++) {
			if (this.stack.element(i).equals(site.element())) {
				return i;
			}
		}
		return 0;
	}

}
