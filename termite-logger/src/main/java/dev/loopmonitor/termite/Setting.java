package dev.loopmonitor.termite;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.loopmonitor.support.ControlCharacters;
import dev.loopmonitor.support.NearestKey;
import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * One configured value, which knows where it came from and so can refuse itself clearly.
 *
 * @param file the Ecology file, or null if code gave the value
 * @param value null if it is not set
 */
record Setting(@Nullable String file, String name, @Nullable Object value) {

	/** A threshold that no level reaches. */
	static final int ABOVE_ALL = Level.values().length;

	private static final Set<String> OFF = Set.of("false", "no", "off", "0");

	private static final List<String> COLORS = List.of("black", "red", "green", "yellow", "blue", "magenta", "cyan",
			"white", "", "default");

	private static final List<String> SIZE_UNITS = List.of("b", "kb", "mb", "gb");

	/** Each unit is 1024 times the one before, as in Spring's sizes. */
	private static final int BITS_PER_UNIT = 10;

	private static final Pattern SIZE = Pattern.compile("(\\d{1,9}) ?(" + String.join("|", SIZE_UNITS) + ")");

	private static final int MAX_MAP_BYTES = 1 << 20;

	boolean isSet() {
		return this.value != null;
	}

	Setting or(Setting other) {
		return isSet() ? this : other;
	}

	Setting orValue(Object fallback) {
		return isSet() ? this : withValue(fallback);
	}

	Setting withValue(@Nullable Object other) {
		return new Setting(this.file, this.name, other);
	}

	Setting get(String key) {
		if (this.value != null && !(this.value instanceof Map)) {
			throw refuse("It must be an object.");
		}
		return new Setting(this.file, this.name.isEmpty() ? key : this.name + "." + key,
				(this.value instanceof Map<?, ?> map) ? map.get(key) : null);
	}

	List<Setting> items() {
		if (!(this.value instanceof List<?> list)) {
			throw refuse("It must be a list.");
		}
		List<Setting> items = new ArrayList<>();
		for (Object item : list) {
			items.add(new Setting(this.file, this.name + "[" + items.size() + "]", item));
		}
		return items;
	}

	Map<String, @Nullable Object> map() {
		if (this.value != null && !(this.value instanceof Map)) {
			throw refuse("It must be an object.");
		}
		Snapshot snapshot = new Snapshot(MAX_MAP_BYTES);
		Map<String, @Nullable Object> copy = snapshot.copyMap((Map<?, ?>) this.value);
		if (snapshot.problem() != null) {
			throw withValue("{...}")
				.refuse("It must be plain data of at most 1 MiB, nested at most " + Snapshot.MAX_DEPTH + " deep.");
		}
		return copy;
	}

	@Nullable String textOrNull() {
		return isSet() ? text() : null;
	}

	String text() {
		if (this.value == null || this.value instanceof Map || this.value instanceof List) {
			throw refuse(isSet() ? "It must be text." : "It must be set.");
		}
		return this.value.toString();
	}

	/** Returns the text without regard to case and surrounding space. */
	String word() {
		return text().strip().toLowerCase(Locale.ROOT);
	}

	/** As in Ruby, all that does not say no means yes. */
	boolean flag(boolean fallback) {
		return isSet() ? !OFF.contains(word()) : fallback;
	}

	boolean isNumber() {
		return word().matches("-?\\d{1,30}(\\.0+)?");
	}

	long number(long min, long max) {
		BigInteger number = isNumber() ? new BigDecimal(word()).toBigInteger() : null;
		if (number == null || number.bitLength() >= Long.SIZE || number.longValue() < min || number.longValue() > max) {
			throw refuse("Use a whole number "
					+ ((max == Long.MAX_VALUE) ? "of at least " + min : "from " + min + " to " + max) + ".");
		}
		return number.longValue();
	}

	/** Returns a number of bytes, which may have a unit such as {@code 10mb}. */
	long bytes() {
		if (isNumber()) {
			return number(0, Long.MAX_VALUE);
		}
		Matcher size = SIZE.matcher(word());
		if (!size.matches()) {
			throw refuse("Use a whole number of bytes, or one with KB, MB or GB, such as 10MB.");
		}
		return Long.parseLong(size.group(1)) << (BITS_PER_UNIT * SIZE_UNITS.indexOf(size.group(2)));
	}

	/** Ruby takes any number for a level, and one above 5 lets nothing through. */
	int level(int fallback) {
		if (!isSet()) {
			return fallback;
		}
		if (isNumber()) {
			return (int) Math.min(number(0, Long.MAX_VALUE), ABOVE_ALL);
		}
		// YAML turns an unquoted OFF into false. In an Ecology file, false is just false.
		if (word().equals("off") || (this.file == null && word().equals("false"))) {
			return ABOVE_ALL;
		}
		String word = word().equals("warning") ? "warn" : word();
		for (Level level : Level.values()) {
			if (level.name().equalsIgnoreCase(word)) {
				return level.number();
			}
		}
		throw refuse("Use debug, info, warn, error, fatal, unknown or off, or a number from 0 to 5.");
	}

	/** Returns the escape sequence that starts the colour, or null if none is set. */
	@Nullable String color() {
		if (!isSet() || word().isEmpty()) {
			return null;
		}
		if (COLORS.contains(word())) {
			return "\033[3" + COLORS.indexOf(word()) + "m";
		}
		if (!word().matches("#?[0-9a-f]{6}")) {
			throw refuse("Use black, red, green, yellow, blue, magenta, cyan, white, default or #rrggbb.");
		}
		int rgb = Integer.parseInt(word().replace("#", ""), 16);
		int code = 16 + 36 * sixths(rgb >> 16) + 6 * sixths(rgb >> 8) + sixths(rgb);
		return "\033[38;5;" + code + "m";
	}

	private static int sixths(int channel) {
		return 6 * (channel & 0xFF) / 256;
	}

	/** Warns of each key of this object that is not known, but nearly is. */
	void warnOfNearMisses(Set<String> known, Consumer<String> warnings) {
		if (!(this.value instanceof Map<?, ?> map)) {
			return;
		}
		for (Object key : map.keySet()) {
			String typed = String.valueOf(key);
			String meant = known.contains(typed) ? null : NearestKey.find(typed, known);
			if (meant != null) {
				warnings.accept("Termite ignores " + ControlCharacters.mask(get(typed).describe())
						+ ": there is no such key. Did you mean " + meant + "?");
			}
		}
	}

	TermiteConfigurationException refuse(String reason) {
		return new TermiteConfigurationException(this.file, this.name, this.value, reason);
	}

	/** Says where the setting is, for a warning. */
	String describe() {
		return (this.file != null) ? "logging." + this.name + " in " + this.file : this.name;
	}

}
