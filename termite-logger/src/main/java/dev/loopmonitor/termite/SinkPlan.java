package dev.loopmonitor.termite;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

import dev.loopmonitor.support.ControlCharacters;

/**
 * Decides which sinks a logger has. It opens none.
 */
final class SinkPlan {

	private static final Set<String> TYPES = Set.of("stdout", "stderr", "file", "syslog", "hastur", "slf4j");

	private static final String USE_A_TYPE = "Use stdout, stderr, file, syslog, hastur or slf4j.";

	private final Settings settings;

	private final List<Sink> sinks = new ArrayList<>();

	private final boolean flat;

	/**
	 * Makes a plan.
	 * @param additional sinks that are written besides those configured
	 * @param quiet whether the application's log takes the place of Termite's defaults
	 */
	SinkPlan(Settings settings, List<SinkSettings> additional, boolean quiet, Consumer<String> warnings) {
		this.settings = settings;
		Setting listed = settings.get("sinks");
		boolean defaults = !quiet || settings.ecology().source() != null;
		boolean syslog = defaults || settings.hasAny(Settings.SYSLOG_KEYS);
		this.flat = !listed.isSet() && (syslog || settings.hasAny(Settings.FLAT_KEYS));
		if (listed.isSet()) {
			listed.items().forEach((item) -> addListed(item, warnings));
			settings.overridden(Settings.FLAT_KEYS)
				.stream()
				.filter((key) -> additional.isEmpty() || !key.equals("use_logger_prefix"))
				.forEach((key) -> warnings
					.accept("Termite ignores " + key + ", because " + listed.describe() + " replaces the flat form."));
			syslog = listed.file() != null && this.sinks.stream().noneMatch((sink) -> sink.type().equals("syslog"));
		}
		else if (this.flat) {
			addFlatForm();
		}
		if (syslog) {
			add("syslog", Map.of());
		}
		if (quiet && this.sinks.isEmpty()) {
			add("slf4j", Map.of());
		}
		for (SinkSettings sink : additional) {
			addListed(new Setting(null, "file", sink.values()), warnings);
			this.sinks.get(this.sinks.size() - 1).fallbacks().put("logger_prefix?", settings.get("use_logger_prefix"));
		}
	}

	List<Sink> sinks() {
		return this.sinks;
	}

	/** Tells whether stdout stops where stderr starts. */
	boolean isFlat() {
		return this.flat;
	}

	/** Returns the lowest level that any sink takes. */
	int lowestLevel() {
		return this.sinks.stream().mapToInt((sink) -> sink.get("min_level").level(0)).min().orElse(0);
	}

	private void addListed(Setting item, Consumer<String> warnings) {
		item.warnOfNearMisses(SinkSettings.KEYS, warnings);
		Setting type = item.get("type");
		if (type.isSet() && TYPES.contains(type.word())) {
			this.sinks.add(new Sink(type.word(), item, new HashMap<>()));
		}
		else if (item.file() == null) {
			throw type.refuse(USE_A_TYPE);
		}
		else {
			warnings.accept("Termite ignores "
					+ item.describe() + ": " + (type.isSet()
							? "its type '" + ControlCharacters.mask(type.text()) + "' is unknown" : "it has no type")
					+ ". " + USE_A_TYPE);
		}
	}

	private void addFlatForm() {
		Setting prefix = this.settings.get("use_logger_prefix");
		Setting filename = this.settings.get("filename");
		if (filename.isSet()) {
			add("file",
					Map.of("filename", filename.withValue(this.settings.ecology().expand(filename.text())), "shift_age",
							this.settings.get("shift_age"), "shift_size", this.settings.get("shift_size"),
							"logger_prefix?", prefix));
		}
		addConsole("stderr", Level.ERROR, "red", prefix);
		addConsole("stdout", Level.INFO, "blue", prefix);
	}

	private void addConsole(String stream, Level level, String color, Setting prefix) {
		add(stream,
				Map.of("min_level", this.settings.get(stream + "_level").orValue(level), "color",
						this.settings.get(stream + "_color").orValue(color), "logger_prefix?",
						prefix.flag(false) ? prefix : this.settings.get(stream + "_logger_prefix")));
	}

	private void add(String type, Map<String, Setting> values) {
		this.sinks.add(new Sink(type, new Setting(null, type, null), values));
	}

	/**
	 * One planned sink.
	 *
	 * @param entry its entry in a list, if it has one
	 * @param fallbacks what stands in for keys that the entry lacks
	 */
	record Sink(String type, Setting entry, Map<String, Setting> fallbacks) {

		Setting get(String key) {
			Setting own = this.entry.get(key);
			return own.or(this.fallbacks.getOrDefault(key, own));
		}

	}

}
