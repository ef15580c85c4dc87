package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

import ch.qos.logback.core.Context;
import ch.qos.logback.core.ContextBase;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.EncoderBase;
import ch.qos.logback.core.status.Status;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import org.jspecify.annotations.Nullable;

/**
 * Writes through a Logback appender. It lives in a context of its own, which the
 * application's logging configuration cannot reset.
 */
abstract class AppenderOutput implements Output {

	private final Context context = new ContextBase();

	private @Nullable OutputStreamAppender<byte[]> appender;

	private @Nullable LineBuffer buffer;

	abstract LineBuffer buffer(Losses losses) throws IOException;

	abstract OutputStreamAppender<byte[]> appender(Context context, LineBuffer buffer);

	@Override
	public final void open(Losses losses) throws IOException {
		this.buffer = buffer(losses);
		OutputStreamAppender<byte[]> created = appender(this.context, this.buffer);
		created.setContext(this.context);
		created.setName("termite");
		created.setEncoder(new Verbatim());
		created.setImmediateFlush(false);
		created.start();
		if (!created.isStarted()) {
			throw new IOException("Logback refused it: " + this.context.getStatusManager().getCopyOfStatusList());
		}
		this.appender = created;
		this.context.getStatusManager().add((Status status) -> {
			if (status.getLevel() > Status.INFO) {
				losses.lost(0, new IOException(status.getMessage(), status.getThrowable()));
			}
		});
	}

	@Override
	public void write(Event event, LineFormat format) throws IOException {
		if (this.appender == null || !this.appender.isStarted()) {
			throw new IOException("it is closed");
		}
		this.appender.doAppend(format.line(event).getBytes(StandardCharsets.UTF_8));
	}

	@Override
	public final void flush() {
		if (this.buffer != null) {
			this.buffer.flush();
		}
	}

	@Override
	public final void close() {
		flush();
		if (this.appender != null) {
			this.appender.stop();
		}
	}

	private static final class Verbatim extends EncoderBase<byte[]> {

		@Override
		public byte @Nullable [] headerBytes() {
			return null;
		}

		@Override
		public byte[] encode(byte[] line) {
			return line;
		}

		@Override
		public byte @Nullable [] footerBytes() {
			return null;
		}

	}

}
