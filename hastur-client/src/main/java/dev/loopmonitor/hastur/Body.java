package dev.loopmonitor.hastur;

import dev.loopmonitor.support.DatagramSender;
import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * Copies of a call's arguments, in the order of {@link Kind#fields}, or the reason why
 * there are none.
 */
final class Body {

	/**
	 * The budget for a snapshot. The densest JSON, a list of digits, spends two bytes on
	 * a value, so whatever exceeds this could not have fitted a datagram.
	 */
	static final long BUDGET = (Snapshot.VALUE_BYTES / 2 + 1L) * DatagramSender.MAX_BYTES;

	/** Says that {@link Message#number} is the only field, as a {@code long}. */
	static final Body LONG = new Body(new Object[0], 0, null);

	/** Says that {@link Message#number} is the only field, as a {@code double}'s bits. */
	static final Body DOUBLE = new Body(new Object[0], 0, null);

	final @Nullable Object[] values;

	final int bytes;

	final Snapshot.@Nullable Problem problem;

	private Body(@Nullable Object[] values, int bytes, Snapshot.@Nullable Problem problem) {
		this.values = values;
		this.bytes = bytes;
		this.problem = problem;
	}

	/** Copies the values in place, and keeps the array. */
	static Body of(@Nullable Object... values) {
		Snapshot snapshot = new Snapshot(BUDGET);
		for (int i = 0; i < values.length; i++) {
			values[i] = snapshot.copy(values[i]);
		}
		Snapshot.Problem problem = snapshot.problem();
		return (problem != null) ? failed(problem) : new Body(values, (int) snapshot.bytes(), null);
	}

	static Body failed(Snapshot.Problem problem) {
		return new Body(new Object[0], 0, problem);
	}

	/** Keeps the first code points of a text. Null gives the empty text. */
	static String cut(@Nullable String text, int codePoints) {
		if (text == null || text.length() <= codePoints) {
			return (text != null) ? text : "";
		}
		int end = 0;
		for (int i = 0; i < codePoints && end < text.length(); i++) {
			end += Character.charCount(text.codePointAt(end));
		}
		return text.substring(0, end);
	}

}
