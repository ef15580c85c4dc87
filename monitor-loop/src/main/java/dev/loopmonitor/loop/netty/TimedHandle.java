package dev.loopmonitor.loop.netty;

import java.nio.channels.SelectableChannel;
import java.nio.channels.ServerSocketChannel;

import dev.loopmonitor.loop.source.SpanWriter;
import io.netty.channel.IoEvent;
import io.netty.channel.IoHandle;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.kqueue.KQueueIoHandle;
import io.netty.channel.local.LocalIoHandle;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.unix.FileDescriptor;
import io.netty.channel.uring.IoUringIoHandle;

/**
 * Starts a span for each I/O callback of one channel. A handler accepts only its own
 * transport's handles, so there is a subclass for each.
 */
@SuppressWarnings("try")
abstract class TimedHandle implements IoHandle {

	final IoHandle delegate;

	private final SpanWriter writer;

	private final boolean server;

	TimedHandle(IoHandle delegate, SpanWriter writer) {
		this.delegate = delegate;
		this.writer = writer;
		// A handle does not show its channel, but each native transport has a class for
		// servers.
		this.server = (delegate instanceof NioIoHandle nio) ? nio.selectableChannel() instanceof ServerSocketChannel
				: delegate.getClass().getName().contains("Server");
	}

	// The result is typed as an interface, so that verifying this method loads no
	// subclass.
	static IoHandle wrap(Transport transport, IoHandle handle, SpanWriter writer) {
		return switch (transport) {
			case IO_URING -> IoUring.of(handle, writer);
			case EPOLL -> Epoll.of(handle, writer);
			case KQUEUE -> KQueue.of(handle, writer);
			case NIO -> Nio.of(handle, writer);
			case LOCAL -> Local.of(handle, writer);
		};
	}

	@Override
	public final void handle(IoRegistration registration, IoEvent event) {
		this.writer.next();
		this.delegate.handle(registration, event);
	}

	@Override
	public final void registered() {
		this.delegate.registered();
		if (this.server) {
			this.writer.serverChannel(true);
		}
	}

	@Override
	public final void unregistered() {
		this.delegate.unregistered();
		if (this.server) {
			this.writer.serverChannel(false);
		}
	}

	@Override
	public final void close() throws Exception {
		this.delegate.close();
	}

	@Override
	public final String toString() {
		return this.delegate.toString();
	}

	private static final class Nio extends TimedHandle implements NioIoHandle {

		Nio(IoHandle delegate, SpanWriter writer) {
			super(delegate, writer);
		}

		static IoHandle of(IoHandle handle, SpanWriter writer) {
			return new Nio(handle, writer);
		}

		@Override
		public SelectableChannel selectableChannel() {
			return ((NioIoHandle) this.delegate).selectableChannel();
		}

	}

	private static final class Epoll extends TimedHandle implements EpollIoHandle {

		Epoll(IoHandle delegate, SpanWriter writer) {
			super(delegate, writer);
		}

		static IoHandle of(IoHandle handle, SpanWriter writer) {
			return new Epoll(handle, writer);
		}

		@Override
		public FileDescriptor fd() {
			return ((EpollIoHandle) this.delegate).fd();
		}

	}

	private static final class KQueue extends TimedHandle implements KQueueIoHandle {

		KQueue(IoHandle delegate, SpanWriter writer) {
			super(delegate, writer);
		}

		static IoHandle of(IoHandle handle, SpanWriter writer) {
			return new KQueue(handle, writer);
		}

		@Override
		public int ident() {
			return ((KQueueIoHandle) this.delegate).ident();
		}

	}

	private static final class IoUring extends TimedHandle implements IoUringIoHandle {

		IoUring(IoHandle delegate, SpanWriter writer) {
			super(delegate, writer);
		}

		static IoHandle of(IoHandle handle, SpanWriter writer) {
			return new IoUring(handle, writer);
		}

	}

	private static final class Local extends TimedHandle implements LocalIoHandle {

		Local(IoHandle delegate, SpanWriter writer) {
			super(delegate, writer);
		}

		static IoHandle of(IoHandle handle, SpanWriter writer) {
			return new Local(handle, writer);
		}

		@Override
		public void closeNow() {
			((LocalIoHandle) this.delegate).closeNow();
		}

	}

}
