package dev.loopmonitor.loop.internal.sampling;

import java.util.function.Supplier;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.registry.WatchedLoop;
import dev.loopmonitor.loop.internal.stack.Trace;
import org.jspecify.annotations.Nullable;

/** Finds the request that a loop was in while one stack was taken. */
public final class RequestWatch {

	private final @Nullable Supplier<@Nullable RequestRecord> onlyRequest;

	private volatile @Nullable RequestRecord request;

	/** Make it before the stack is asked for. */
	public RequestWatch(WatchedLoop loop) {
		RequestScope scope = loop.requests();
		this.onlyRequest = (scope != null) ? scope.onlyRequestFromNow() : null;
	}

	/** Call it as soon as the stack has been taken, on any thread. */
	public void taken() {
		this.request = (this.onlyRequest != null) ? this.onlyRequest.get() : null;
	}

	public Trace addTo(Trace trace) {
		return trace.withRequest(this.request);
	}

}
