package dev.loopmonitor.termite;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.support.ControlCharacters;
import dev.loopmonitor.support.NearestKey;
import dev.loopmonitor.termite.internal.line.Origin;
import org.jspecify.annotations.Nullable;

/**
 * The three layers of settings, strongest first: overrides, the {@code logging} section
 * of the Ecology file, and options.
 */
final class Settings {

	/** The keys that ask for Termite's flat form, where it is not the default. */
	static final Set<String> FLAT_KEYS = Set.of("stdout_level", "stderr_level", "stdout_color", "stderr_color",
			"use_logger_prefix", "stdout_logger_prefix", "stderr_logger_prefix", "filename");

	static final Set<String> SYSLOG_KEYS = Set.of("transport", "syslog_host", "syslog_port", "syslog_socket",
			"syslog_format");

	private static final String SECTION = "logging";

	private static final Set<String> OTHER_KEYS = Set.of("application", "level", "default_component",
			"extra_json_fields", "console_print", "shift_age", "shift_size", "hastur_host", "hastur_port", "sinks");

	private static final Map<String, String> RUBY_OPTIONS = Map.of("address", "syslog_host", "port", "syslog_port",
			"hastur_address", "hastur_host", "logging_filename", "filename");

	private final Ecology ecology;

	private final Setting overrides;

	private final Setting file;

	private final Setting options;

	Settings(Ecology ecology, Map<String, Object> overrides, Map<String, Object> options) {
		Object logging = ecology.property(SECTION);
		if (logging != null && !(logging instanceof Map)) {
			throw new TermiteConfigurationException(ecology.source(), "*", logging, "\"logging\" must be an object.");
		}
		this.ecology = ecology;
		this.overrides = new Setting(null, "", overrides);
		this.file = new Setting(ecology.source(), "", logging);
		this.options = new Setting(null, "", options);
	}

	/** Returns the key under which a value given in code is kept. */
	static String checkedKey(String key, Object value) {
		Set<String> known = knownKeys();
		String canonical = RUBY_OPTIONS.getOrDefault(key, key);
		if (!known.contains(canonical)) {
			throw new TermiteConfigurationException(null, key, value,
					"There is no such setting. Use one of " + known + ".");
		}
		return canonical;
	}

	private static Set<String> knownKeys() {
		Set<String> known = new TreeSet<>(OTHER_KEYS);
		known.addAll(FLAT_KEYS);
		known.addAll(SYSLOG_KEYS);
		return known;
	}

	/**
	 * Other unknown keys pass in silence, since other programs may read the same file.
	 */
	void warnOfNearMisses(Consumer<String> warnings) {
		this.file.warnOfNearMisses(knownKeys(), warnings);
		if (!this.ecology.data().containsKey(SECTION)) {
			this.ecology.data()
				.keySet()
				.stream()
				.filter((key) -> NearestKey.find(key, Set.of(SECTION)) != null)
				.forEach((key) -> warnings.accept("Termite ignores " + ControlCharacters.mask(key) + " in "
						+ this.ecology.source() + ". Did you mean " + SECTION + "?"));
		}
	}

	Ecology ecology() {
		return this.ecology;
	}

	Setting get(String key) {
		return this.overrides.get(key).or(this.file.get(key)).or(this.options.get(key));
	}

	boolean hasAny(Set<String> keys) {
		return keys.stream().anyMatch((key) -> get(key).isSet());
	}

	List<String> overridden(Set<String> keys) {
		return keys.stream().filter((key) -> this.overrides.get(key).isSet()).sorted().toList();
	}

	String application() {
		return Stream
			.of(this.overrides.get("application"), this.file.withValue(this.ecology.declaredApplication()),
					this.options.get("application"))
			.filter((name) -> name.isSet() && !name.text().isBlank())
			.map(Setting::text)
			.findFirst()
			.orElse(this.ecology.application());
	}

	/** Overrides replace single fields. The file's replace the options' as a whole. */
	Map<String, @Nullable Object> fields() {
		String key = "extra_json_fields";
		return Origin.overlay(this.file.get(key).or(this.options.get(key)).map(), this.overrides.get(key).map());
	}

}
