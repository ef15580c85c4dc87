package dev.loopmonitor.termite.internal.sink;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.function.LongSupplier;

import ch.qos.logback.core.FileAppender;
import ch.qos.logback.core.rolling.RollingPolicy;
import ch.qos.logback.core.rolling.RolloverFailure;
import ch.qos.logback.core.rolling.TriggeringPolicyBase;
import ch.qos.logback.core.rolling.helper.CompressionMode;

/**
 * Moves a file aside when an event falls in a later period, and names it for the last day
 * of its own. Logback's time-based policy cannot give that name, and would replace a file
 * that has it. For the sink's thread only.
 */
final class PeriodRollingPolicy extends TriggeringPolicyBase<byte[]> implements RollingPolicy {

	private final Path path;

	private final FileBuffer file;

	private final Rotation.ByPeriod period;

	private final ZoneId zone;

	private final LongSupplier eventMillis;

	/** The first moment after the period of the current file. */
	private long endMillis;

	/** The last moment of the period whose file is to be moved. */
	private long endedMillis;

	PeriodRollingPolicy(Path path, FileBuffer file, Rotation.ByPeriod period, ZoneId zone, LongSupplier eventMillis) {
		this.path = path;
		this.file = file;
		this.period = period;
		this.zone = zone;
		this.eventMillis = eventMillis;
		File existing = path.toFile();
		this.endMillis = endOfPeriod((existing.length() > 0) ? existing.lastModified() : eventMillis.getAsLong());
	}

	@Override
	public boolean isTriggeringEvent(File active, byte[] line) {
		long now = this.eventMillis.getAsLong();
		if (now < this.endMillis) {
			return false;
		}
		this.endedMillis = this.endMillis - 1;
		this.endMillis = endOfPeriod(now);
		return this.file.size() > 0;
	}

	@Override
	public void rollover() {
		String name = this.path + "." + DateTimeFormatter.BASIC_ISO_DATE.format(dayOf(this.endedMillis));
		Path target = Path.of(name);
		for (int copy = 1; Files.exists(target); copy++) {
			target = Path.of(name + "." + copy);
		}
		try {
			Files.move(this.path, target);
		}
		catch (IOException ex) {
			throw new RolloverFailure("Could not move " + this.path + " to " + target, ex);
		}
	}

	@Override
	public String getActiveFileName() {
		return this.path.toString();
	}

	@Override
	public CompressionMode getCompressionMode() {
		return CompressionMode.NONE;
	}

	@Override
	public void setParent(FileAppender<?> appender) {
		// The path is all that is needed of the appender.
	}

	private long endOfPeriod(long millis) {
		return this.period.lastDay(dayOf(millis)).plusDays(1).atStartOfDay(this.zone).toInstant().toEpochMilli();
	}

	private LocalDate dayOf(long millis) {
		return LocalDate.ofInstant(Instant.ofEpochMilli(millis), this.zone);
	}

}
