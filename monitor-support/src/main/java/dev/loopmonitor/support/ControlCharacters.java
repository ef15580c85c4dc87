package dev.loopmonitor.support;

/**
 * Keeps a user's text from starting a line of its own, or from steering a terminal.
 */
public final class ControlCharacters {

	private static final char LINE_SEPARATOR = 0x2028;

	private static final char PARAGRAPH_SEPARATOR = 0x2029;

	private ControlCharacters() {
	}

	/** Puts a question mark for each control character and line separator. */
	public static String mask(String text) {
		return replace(text, "", '?');
	}

	/**
	 * Replaces control characters, line separators and the characters in {@code others}.
	 * It allocates nothing if there are none.
	 */
	public static String replace(String text, String others, char replacement) {
		char[] replaced = null;
		for (int i = 0; i < text.length(); i++) {
			char character = text.charAt(i);
			if (Character.isISOControl(character) || character == LINE_SEPARATOR || character == PARAGRAPH_SEPARATOR
					|| others.indexOf(character) >= 0) {
				replaced = (replaced != null) ? replaced : text.toCharArray();
				replaced[i] = replacement;
			}
		}
		return (replaced != null) ? new String(replaced) : text;
	}

}
