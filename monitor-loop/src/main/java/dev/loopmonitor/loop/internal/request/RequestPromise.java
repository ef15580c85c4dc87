package dev.loopmonitor.loop.internal.request;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.RequestScope;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import org.jspecify.annotations.Nullable;

/**
 * Has a loop take up a request while it tells that request's sender that a write is done.
 * <p>
 * {@code RequestFrames} knows {@link #inRequest} by its name.
 */
final class RequestPromise extends DefaultChannelPromise {

	private final ChannelPromise sender;

	private final RequestScope scope;

	private final RequestRecord request;

	RequestPromise(Channel channel, ChannelPromise sender, RequestScope scope, RequestRecord request) {
		super(channel);
		this.sender = sender;
		this.scope = scope;
		this.request = request;
	}

	@Override
	public ChannelPromise setSuccess(@Nullable Void result) {
		trySuccess(null);
		return this;
	}

	@Override
	public boolean trySuccess(@Nullable Void result) {
		if (!super.trySuccess(null)) {
			return false;
		}
		if (this.request.hasEnded() || !channel().eventLoop().inEventLoop()) {
			return this.sender.trySuccess(null);
		}
		RequestRecord outer = this.scope.enter(this.request);
		try {
			return inRequest();
		}
		finally {
			this.scope.switchTo(outer);
		}
	}

	private boolean inRequest() {
		return this.sender.trySuccess(null);
	}

	@Override
	public ChannelPromise setFailure(Throwable cause) {
		tryFailure(cause);
		return this;
	}

	@Override
	public boolean tryFailure(Throwable cause) {
		return super.tryFailure(cause) && this.sender.tryFailure(cause);
	}

}
