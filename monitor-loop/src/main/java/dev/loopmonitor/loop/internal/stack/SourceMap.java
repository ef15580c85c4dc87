package dev.loopmonitor.loop.internal.stack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * A source map (SMAP, of JSR 45) as the Kotlin compiler writes it. Code that is inlined
 * gets line numbers past the end of the file, and the map says where each came from.
 */
final class SourceMap {

	static final SourceMap EMPTY = new SourceMap("");

	private static final Pattern FILE = Pattern.compile("\\+ (\\d{1,9}) (.+)");

	/** Source line, file, count of lines, first output line, output lines for each. */
	private static final Pattern LINES = Pattern
		.compile("(\\d{1,9})#(\\d{1,9})(?:,(\\d{1,9}))?:(\\d{1,9})(?:,(\\d{1,9}))?");

	private final List<Range> origins = new ArrayList<>();

	private final List<Range> callSites = new ArrayList<>();

	/** Reads a map, and leaves out what it does not understand. */
	SourceMap(String text) {
		List<Range> stratum = new ArrayList<>();
		Map<String, Place> files = new HashMap<>();
		for (Iterator<String> lines = text.lines().iterator(); lines.hasNext();) {
			String line = lines.next();
			Matcher file = FILE.matcher(line);
			Matcher range = LINES.matcher(line);
			if (line.startsWith("*S ")) {
				stratum = switch (line) {
					case "*S Kotlin" -> this.origins;
					case "*S KotlinDebug" -> this.callSites;
					default -> new ArrayList<>();
				};
				files.clear();
			}
			else if (file.matches() && lines.hasNext()) {
				files.put(file.group(1), new Place(lines.next().replace('/', '.'), file.group(2), -1));
			}
			else if (range.matches()) {
				Place source = files.get(range.group(2));
				if (source != null) {
					stratum.add(new Range(source.at(number(range, 1)), number(range, 3), number(range, 4),
							number(range, 5)));
				}
			}
		}
	}

	private static int number(Matcher range, int group) {
		return (range.group(group) != null) ? Integer.parseInt(range.group(group)) : 1;
	}

	/** Returns where the code of a line was written. */
	@Nullable Place origin(int line) {
		return find(this.origins, line);
	}

	/** Returns the call that inlined a line. */
	@Nullable Place callSite(int line) {
		return find(this.callSites, line);
	}

	/** Returns the file that the class was compiled from. */
	@Nullable Place ownFile() {
		return this.origins.isEmpty() ? null : this.origins.get(0).first.at(-1);
	}

	private static @Nullable Place find(List<Range> ranges, int line) {
		for (Range range : ranges) {
			if (line >= range.output && line - range.output < (long) range.count * range.step) {
				return range.first.at(range.first.line + (line - range.output) / range.step);
			}
		}
		return null;
	}

	/** A line of a source file, and the class that the file declares it in. */
	record Place(String type, String file, int line) {

		Place at(int line) {
			return new Place(this.type, this.file, line);
		}

	}

	private record Range(Place first, int count, int output, int step) {
	}

}
