package dev.loopmonitor.termite.internal.sink;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;

import ch.qos.logback.core.Context;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.RollingPolicy;
import ch.qos.logback.core.rolling.TriggeringPolicyBase;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import org.jspecify.annotations.Nullable;

/**
 * Writes to a file, which Logback's policies rotate at Ruby's moments and to Ruby's
 * names.
 */
public final class FileOutput extends AppenderOutput implements Output.Releasable {

	private final Path path;

	private final @Nullable Rotation rotation;

	private final Clock clock;

	private @Nullable FileBuffer file;

	/** The time of the event being written, which decides its period. */
	private long eventMillis;

	public FileOutput(Path path, @Nullable Rotation rotation, Clock clock) {
		this.path = path;
		this.rotation = rotation;
		this.clock = clock;
		this.eventMillis = clock.millis();
	}

	@Override
	LineBuffer buffer(Losses losses) throws IOException {
		FileBuffer buffer = new FileBuffer(this.path, losses);
		// Opening a pipe waits for its reader, so that is left to the writing thread.
		if (!isSpecial()) {
			buffer.open();
		}
		this.file = buffer;
		return buffer;
	}

	@Override
	public void release() {
		if (this.file != null) {
			this.file.close();
		}
	}

	private boolean isSpecial() {
		return Files.exists(this.path) && !Files.isRegularFile(this.path) && !Files.isDirectory(this.path);
	}

	@Override
	OutputStreamAppender<byte[]> appender(Context context, LineBuffer buffer) {
		if (this.rotation == null || isSpecial()) {
			OutputStreamAppender<byte[]> appender = new OutputStreamAppender<>();
			appender.setContext(context);
			appender.setOutputStream(buffer);
			return appender;
		}
		FileBuffer file = (FileBuffer) buffer;
		// The stream that Logback would open does not tell which lines it lost.
		RollingFileAppender<byte[]> appender = new RollingFileAppender<>() {
			@Override
			public void openFile(String name) {
				setOutputStream(file);
				file.measure();
				if (getTriggeringPolicy() instanceof SizeTrigger trigger) {
					trigger.reopened();
				}
			}
		};
		appender.setContext(context);
		appender.setFile(this.path.toString());
		RollingPolicy policy;
		if (this.rotation instanceof Rotation.BySize size) {
			policy = new NumberedRollingPolicy(context, this.path, size.files());
			SizeTrigger trigger = new SizeTrigger(file, size.bytes());
			trigger.start();
			appender.setTriggeringPolicy(trigger);
		}
		else {
			policy = new PeriodRollingPolicy(this.path, file, (Rotation.ByPeriod) this.rotation, this.clock.getZone(),
					() -> this.eventMillis);
		}
		policy.setParent(appender);
		policy.start();
		appender.setRollingPolicy(policy);
		return appender;
	}

	@Override
	public void write(Event event, LineFormat format) throws IOException {
		if (this.rotation instanceof Rotation.ByPeriod) {
			this.eventMillis = Math.floorDiv(event.micros(), 1000);
		}
		super.write(event, format);
	}

	/** Logback's own trigger looks at the size only now and then. */
	private static final class SizeTrigger extends TriggeringPolicyBase<byte[]> {

		private final FileBuffer file;

		private final long limit;

		/** The size at a rotation that may have failed, which is not retried at once. */
		private long triedAt;

		SizeTrigger(FileBuffer file, long limit) {
			this.file = file;
			this.limit = limit;
		}

		@Override
		public boolean isTriggeringEvent(File active, byte[] line) {
			long size = this.file.size();
			if (size - this.triedAt <= this.limit) {
				return false;
			}
			this.triedAt = size;
			return true;
		}

		void reopened() {
			this.triedAt = Math.min(this.triedAt, this.file.size());
		}

	}

}
