package dev.loopmonitor.loop.request;

import dev.loopmonitor.loop.internal.reactor.ReactorInternals;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import dev.loopmonitor.loop.internal.request.RequestMono;
import dev.loopmonitor.loop.internal.request.RequestTask;
import dev.loopmonitor.loop.source.RequestDescription;
import io.netty.channel.Channel;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * A claim on following requests. While any claim is open, timed loops and schedulers note
 * which request they take up, so that stalls and hot spots get its route and trace. Take
 * the claim before the server starts.
 *
 * @since 0.2.0
 */
public final class RequestFollowing implements AutoCloseable {

	private static final String HOOK_KEY = "dev.loopmonitor";

	private boolean closed;

	private RequestFollowing() {
	}

	/** Starts to follow requests. Any thread but an event loop's may call it. */
	public static RequestFollowing claim() {
		synchronized (RequestFollowing.class) {
			ReactorInternals.addFirstScheduleHook(HOOK_KEY, RequestTask::follow);
			RequestScope.claim(1);
		}
		return new RequestFollowing();
	}

	/**
	 * Follows one request of a Reactor Netty server. Call it on the channel's loop.
	 * @param handling what serves the request, not yet subscribed to
	 * @return null if the caller is no timed loop, or not the channel's
	 */
	public @Nullable FollowedRequest follow(Mono<Void> handling, Channel channel, RequestDescription description) {
		RequestMono followed = RequestMono.of(handling, channel, description);
		return (followed != null) ? new FollowedRequest(followed) : null;
	}

	/** Gives up the claim. Any thread but an event loop's may call it. */
	@Override
	public void close() {
		synchronized (RequestFollowing.class) {
			if (!this.closed && RequestScope.claim(-1) == 0) {
				Schedulers.resetOnScheduleHook(HOOK_KEY);
			}
			this.closed = true;
		}
	}

}
