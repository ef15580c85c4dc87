package dev.loopmonitor.termite;

import dev.loopmonitor.support.ControlCharacters;
import org.jspecify.annotations.Nullable;

/**
 * A setting cannot be used. The message names it, its value and the remedy.
 */
public final class TermiteConfigurationException extends IllegalArgumentException {

	private static final long serialVersionUID = 1L;

	private static final int MAX_SHOWN = 200;

	private final @Nullable String file;

	private final String setting;

	private final String value;

	private final String reason;

	TermiteConfigurationException(@Nullable String file, String setting, @Nullable Object value, String reason) {
		super(((file != null) ? "Ecology file " + file + ": logging." : "Termite setting ") + setting + " is '"
				+ shown(value) + "'. " + reason);
		this.file = file;
		this.setting = setting;
		this.value = shown(value);
		this.reason = reason;
	}

	private static String shown(@Nullable Object value) {
		String text = String.valueOf(value);
		return ControlCharacters.mask((text.length() > MAX_SHOWN) ? text.substring(0, MAX_SHOWN) + "..." : text);
	}

	/** Returns the Ecology file that holds the setting, or null if code gave it. */
	public @Nullable String file() {
		return this.file;
	}

	/** Returns the name as Ecology files spell it, such as {@code sinks[0].min_level}. */
	public String setting() {
		return this.setting;
	}

	/** Returns the value, as text. */
	public String value() {
		return this.value;
	}

	/** Returns what is wrong, and what to do. */
	public String reason() {
		return this.reason;
	}

}
