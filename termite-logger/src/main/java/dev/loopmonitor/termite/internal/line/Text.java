package dev.loopmonitor.termite.internal.line;

import dev.loopmonitor.support.ControlCharacters;

/**
 * Cleans messages and names, in time linear in their length.
 */
final class Text {

	private static final char ESCAPE = 0x1B;

	private static final char BELL = 0x07;

	private Text() {
	}

	/** Trims, and only then removes ANSI escapes. */
	static String clean(String message) {
		String text = trim(message);
		int escape = text.indexOf(ESCAPE);
		if (escape < 0) {
			return text;
		}
		StringBuilder clean = new StringBuilder(text.length());
		int from = 0;
		while (escape >= 0) {
			clean.append(text, from, escape);
			from = endOfSequence(text, escape + 1);
			escape = text.indexOf(ESCAPE, from);
		}
		return clean.append(text, from, text.length()).toString();
	}

	static String trim(String text) {
		int start = 0;
		int end = text.length();
		while (start < end && isSpace(text.charAt(start))) {
			start++;
		}
		while (end > start && isSpace(text.charAt(end - 1))) {
			end--;
		}
		return text.substring(start, end);
	}

	private static boolean isSpace(char character) {
		return character == ' ' || (character >= '\t' && character <= '\r');
	}

	/** Follows ECMA-48. Of a sequence that never ends, only the escape character goes. */
	private static int endOfSequence(String text, int start) {
		if (isIn(text, start, ']', ']')) {
			int end = skip(text, start + 1, ' ', Character.MAX_VALUE);
			if (isIn(text, end, BELL, BELL)) {
				return end + 1;
			}
			return (isIn(text, end, ESCAPE, ESCAPE) && isIn(text, end + 1, '\\', '\\')) ? end + 2 : start;
		}
		if (isIn(text, start, '[', '[')) {
			int end = skip(text, skip(text, start + 1, '0', '?'), ' ', '/');
			return isIn(text, end, '@', '~') ? end + 1 : start;
		}
		int end = skip(text, start, '!', '/');
		return isIn(text, end, '0', '~') ? end + 1 : start;
	}

	private static int skip(String text, int from, char low, char high) {
		int index = from;
		while (isIn(text, index, low, high)) {
			index++;
		}
		return index;
	}

	private static boolean isIn(String text, int index, char low, char high) {
		return index < text.length() && text.charAt(index) >= low && text.charAt(index) <= high;
	}

	/**
	 * Makes a name fit for a header: control characters, line separators and the given
	 * characters become underscores.
	 */
	static String name(String name, String banned) {
		return ControlCharacters.replace(name, banned, '_');
	}

	/**
	 * Makes a header field of RFC 5424: printable ASCII, never empty, and not too long.
	 */
	static String token(String name, int maxLength) {
		StringBuilder token = new StringBuilder();
		name.codePoints()
			.limit(maxLength)
			.forEach((point) -> token.append((point > ' ' && point <= '~') ? (char) point : '_'));
		return token.isEmpty() ? "-" : token.toString();
	}

}
