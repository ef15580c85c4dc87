package dev.loopmonitor.hastur.bridge;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.hastur.HasturScope;

/**
 * Stamps the messages of one report after another. Storage keeps only one of the messages
 * that share type, name and timestamp, whatever their labels, so each message gets a
 * microsecond of its own. For one thread at a time.
 */
final class SeriesWriter {

	private final Hastur hastur;

	private Instant next = Instant.EPOCH;

	private Instant reportTime = Instant.EPOCH;

	SeriesWriter(Hastur hastur) {
		this.hastur = hastur;
	}

	/** Begins a report. A clock that was set back is followed. */
	void begin(Instant time) {
		Instant micros = time.truncatedTo(ChronoUnit.MICROS);
		if (micros.isBefore(this.reportTime) || micros.isAfter(this.next)) {
			this.next = micros;
		}
		this.reportTime = micros;
	}

	/** Returns the scope for exactly one message. */
	HasturScope next(Map<String, ?> labels) {
		HasturScope scope = this.hastur.at(this.next).with(labels);
		this.next = this.next.plusNanos(1000);
		return scope;
	}

	/** Keeps a whole number from being written as {@code 3.0}. */
	static Number plain(double value) {
		if (value == Math.rint(value) && Math.abs(value) < 0x1p53) {
			return (long) value;
		}
		return value;
	}

}
