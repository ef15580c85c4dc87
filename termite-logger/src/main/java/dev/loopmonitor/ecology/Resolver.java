package dev.loopmonitor.ecology;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * One reading: follows includes, chooses {@code env:} branches and merges the files.
 */
final class Resolver {

	static final int MAX_BYTES = 4 * 1024 * 1024;

	static final int MAX_INCLUDES = 256;

	private static final String BRANCH = "env:";

	private final Locator locator;

	private final Map<String, String> variables;

	private final Map<String, Map<String, @Nullable Object>> parsed = new HashMap<>();

	private int bytesLeft = MAX_BYTES;

	Resolver(Locator locator, Map<String, String> variables) {
		this.locator = locator;
		this.variables = variables;
	}

	Result resolve(@Nullable Source top) {
		String environment = Objects.requireNonNullElse(firstSet(List.of("RAILS_ENV", "RACK_ENV")), "development");
		if (top == null) {
			return new Result(environment, Map.of());
		}
		// An include may name the environment, and it must hold for the files read
		// before.
		Walk search = new Walk(environment, true);
		search.visit(top);
		Walk walk = new Walk(Objects.requireNonNullElse(search.declared, environment), false);
		walk.visit(top);
		return new Result(walk.environment, walk.data);
	}

	private Map<String, @Nullable Object> parse(Source source) {
		return this.parsed.computeIfAbsent(source.identity(),
				(identity) -> JsonFile.parse(source.name(), read(source)));
	}

	private byte[] read(Source source) {
		try (InputStream content = source.content().open()) {
			byte[] bytes = content.readNBytes(this.bytesLeft + 1);
			this.bytesLeft -= bytes.length;
			if (this.bytesLeft < 0) {
				throw new EcologyException(source.name(), "it takes the settings, includes and all, past the limit of "
						+ (MAX_BYTES >> 20) + " MiB. Check that this is the right file.");
			}
			return bytes;
		}
		catch (IOException ex) {
			throw new EcologyException(source.name(), "it cannot be read: " + ex, ex);
		}
	}

	private @Nullable String firstSet(List<String> names) {
		return names.stream().map(this.variables::get).filter(Objects::nonNull).findFirst().orElse(null);
	}

	static @Nullable String text(String file, String key, @Nullable Object value) {
		if (value instanceof Map || value instanceof List) {
			throw new EcologyException(file, "\"" + key + "\" must be text, not an object or a list.");
		}
		return (value != null) ? value.toString() : null;
	}

	private static List<String> texts(String file, String key, @Nullable Object value) {
		List<String> texts = new ArrayList<>();
		for (Object item : (value instanceof List<?> list) ? list : Collections.singleton(value)) {
			if (item instanceof String text) {
				texts.add(text);
			}
			else if (item != null) {
				throw new EcologyException(file, "\"" + key + "\" must be text or a list of texts.");
			}
		}
		return texts;
	}

	private static Map<String, @Nullable Object> merge(Map<?, ?> first, Map<?, ?> second) {
		Map<String, @Nullable Object> merged = new LinkedHashMap<>();
		first.forEach((key, value) -> merged.put((String) key, value));
		second.forEach((key, value) -> {
			if (!first.containsKey(key)) {
				merged.put((String) key, value);
			}
			else if (first.get(key) instanceof Map<?, ?> kept && value instanceof Map<?, ?> added) {
				merged.put((String) key, merge(kept, added));
			}
		});
		return Collections.unmodifiableMap(merged);
	}

	record Result(String environment, Map<String, @Nullable Object> data) {
	}

	/**
	 * A depth-first pass over the files under one environment.
	 */
	private final class Walk {

		private final String environment;

		private final boolean untilDeclared;

		private final Map<String, String> open = new LinkedHashMap<>();

		private final Set<String> finished = new HashSet<>();

		private int includes;

		private @Nullable String declared;

		private Map<String, @Nullable Object> data = Map.of();

		Walk(String environment, boolean untilDeclared) {
			this.environment = environment;
			this.untilDeclared = untilDeclared;
		}

		void visit(Source source) {
			String name = source.name();
			if (this.open.containsKey(source.identity())) {
				throw new EcologyException(name, "it includes itself (" + String.join(" uses ", this.open.values())
						+ " uses " + name + "). Remove one \"uses\".");
			}
			if (!this.finished.add(source.identity())) {
				return;
			}
			Map<String, @Nullable Object> written = parse(source);
			Object chosen = choose(written);
			if (chosen != null && !(chosen instanceof Map)) {
				throw new EcologyException(name, "a branch for the whole file must be a JSON object.");
			}
			Map<?, ?> file = (chosen != null) ? (Map<?, ?>) chosen : Map.of();
			if (this.untilDeclared) {
				this.declared = declaredIn(name, written);
				this.declared = (this.declared != null) ? this.declared : declaredIn(name, file);
			}
			else {
				text(name, "application", file.get("application"));
				this.data = merge(this.data, file);
			}
			this.open.put(source.identity(), name);
			for (String location : texts(name, "uses", file.get("uses"))) {
				if (this.declared == null) {
					visit(include(location, source));
				}
			}
			this.open.remove(source.identity());
		}

		private @Nullable String declaredIn(String name, Map<?, ?> file) {
			String fixed = text(name, "environment", choose(file.get("environment")));
			return (fixed != null) ? fixed
					: firstSet(texts(name, "environment-from", choose(file.get("environment-from"))));
		}

		private Source include(String location, Source includer) {
			if (++this.includes > MAX_INCLUDES) {
				throw new EcologyException(includer.name(),
						"there are more than " + MAX_INCLUDES + " includes in all. Merge some of them.");
			}
			Source source = Resolver.this.locator.findInclude(location, includer);
			if (source == null) {
				throw new EcologyException(includer.name(), "it uses " + location + ", which does not exist "
						+ Resolver.this.locator.searched(location) + ". Correct the path in \"uses\".");
			}
			return source;
		}

		/** Returns an immutable copy in which every branch is chosen. */
		private @Nullable Object choose(@Nullable Object value) {
			if (value instanceof List<?> list) {
				return list.stream().map(this::choose).toList();
			}
			if (!(value instanceof Map<?, ?> map)) {
				return value;
			}
			if (map.keySet().stream().anyMatch((key) -> ((String) key).startsWith(BRANCH))) {
				String own = BRANCH + this.environment;
				return choose(map.get(map.containsKey(own) ? own : BRANCH + "*"));
			}
			Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
			map.forEach((key, item) -> copy.put(key, choose(item)));
			return Collections.unmodifiableMap(copy);
		}

	}

}
