package dev.loopmonitor.support;

import java.util.Collection;
import java.util.Locale;
import java.util.TreeSet;

import org.jspecify.annotations.Nullable;

/**
 * Finds the setting that a mistyped key was meant to be. Case, hyphens, underscores and
 * question marks make no difference. An edit adds, removes or changes one character, or
 * swaps two neighbours.
 */
public final class NearestKey {

	/**
	 * A near miss has one edit for this many characters at most, and may always have one.
	 */
	private static final int CHARACTERS_PER_EDIT = 4;

	private static final int MAX_EDITS = 3;

	private NearestKey() {
	}

	/**
	 * Returns the nearest known key if {@code key} is a near miss of it, or else null.
	 */
	public static @Nullable String find(String key, Collection<String> known) {
		String nearest = nearest(key, known);
		int allowed = Math.max(1, Math.min(normalize(key).length() / CHARACTERS_PER_EDIT, MAX_EDITS));
		return (nearest != null && edits(normalize(key), normalize(nearest)) <= allowed) ? nearest : null;
	}

	/**
	 * Returns the nearest known key however far it is, or null if none is known. Of
	 * equally near keys, the first in the alphabet wins.
	 */
	public static @Nullable String nearest(String key, Collection<String> known) {
		String typed = normalize(key);
		String nearest = null;
		int fewest = Integer.MAX_VALUE;
		for (String candidate : new TreeSet<>(known)) {
			int edits = edits(typed, normalize(candidate));
			if (edits < fewest) {
				nearest = candidate;
				fewest = edits;
			}
		}
		return nearest;
	}

	private static String normalize(String key) {
		return key.strip().toLowerCase(Locale.ROOT).replaceAll("[-_?]", "");
	}

	/** Returns the optimal string alignment distance. */
	private static int edits(String from, String to) {
		int[] beforeLast = new int[0];
		int[] last = new int[0];
		for (int i = 0; i <= from.length(); i++) {
			int[] row = new int[to.length() + 1];
			for (int j = 0; j <= to.length(); j++) {
				if (i == 0 || j == 0) {
					row[j] = i + j;
					continue;
				}
				int change = (from.charAt(i - 1) == to.charAt(j - 1)) ? 0 : 1;
				row[j] = Math.min(Math.min(last[j], row[j - 1]) + 1, last[j - 1] + change);
				if (i > 1 && j > 1 && from.charAt(i - 1) == to.charAt(j - 2)
						&& from.charAt(i - 2) == to.charAt(j - 1)) {
					row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
				}
			}
			beforeLast = last;
			last = row;
		}
		return last[to.length()];
	}

}
