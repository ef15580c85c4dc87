package dev.loopmonitor.loop.netty;

import dev.loopmonitor.loop.source.SpanWriter;
import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoRegistration;

/** Wraps every handle that registers with a transport's handler. */
final class TimedHandler implements IoHandler {

	private final IoHandler delegate;

	private final Transport transport;

	private final SpanWriter writer;

	TimedHandler(IoHandler delegate, Transport transport, SpanWriter writer) {
		this.delegate = delegate;
		this.transport = transport;
		this.writer = writer;
	}

	@Override
	public IoRegistration register(IoHandle handle) throws Exception {
		// A foreign handle goes through as it is, for the handler to refuse in its own
		// words.
		return this.delegate
			.register(isCompatible(handle.getClass()) ? TimedHandle.wrap(this.transport, handle, this.writer) : handle);
	}

	@Override
	public void initialize() {
		this.delegate.initialize();
	}

	@Override
	public int run(IoHandlerContext context) {
		return this.delegate.run(context);
	}

	/** Closes every channel, which runs the application's handlers. */
	@Override
	public void prepareToDestroy() {
		this.writer.next();
		this.delegate.prepareToDestroy();
	}

	@Override
	public void destroy() {
		try {
			this.delegate.destroy();
		}
		finally {
			this.writer.retire();
		}
	}

	@Override
	public void wakeup() {
		this.delegate.wakeup();
	}

	@Override
	public boolean isCompatible(Class<? extends IoHandle> handleType) {
		return this.delegate.isCompatible(handleType);
	}

	boolean wraps(Class<? extends IoHandler> handlerType) {
		return this.delegate.getClass().equals(handlerType);
	}

}
