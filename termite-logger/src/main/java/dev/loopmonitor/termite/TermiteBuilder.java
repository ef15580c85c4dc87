package dev.loopmonitor.termite;

import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import dev.loopmonitor.ecology.Ecology;
import dev.loopmonitor.support.AsyncQueue;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.ConsoleOutput;
import dev.loopmonitor.termite.internal.sink.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Builds a {@link TermiteLogger}. For one thread at a time, and not for an event loop.
 * <p>
 * Settings come in three layers. As in Ruby, the Ecology file beats {@linkplain #option
 * options}. {@linkplain #override Overrides} beat the file.
 */
public final class TermiteBuilder {

	private static final Duration LONGEST_WAIT = Duration.ofHours(1);

	private static final int FEWEST_BYTES = 1024;

	private final Map<String, Object> options = new HashMap<>();

	private final Map<String, Object> overrides = new HashMap<>();

	private final List<SinkSettings> files = new ArrayList<>();

	private @Nullable Ecology ecology;

	private Destinations.@Nullable Console console;

	private Clock clock = Clock.system(ZoneId.systemDefault());

	private Map<String, String> variables = System.getenv();

	private Limits limits = Limits.DEFAULT;

	private boolean quiet;

	private Consumer<String> warnings = Diagnostics::warnNow;

	TermiteBuilder() {
	}

	/** Sets the Ecology. The default is {@link Ecology#shared()}. */
	public TermiteBuilder ecology(Ecology value) {
		this.ecology = value;
		return this;
	}

	/**
	 * Sets what applies unless the Ecology file says otherwise.
	 * @param key a key of the file's {@code logging} section, or {@code application}
	 * @param value null leaves the setting as it is
	 */
	public TermiteBuilder option(String key, @Nullable Object value) {
		return put(this.options, key, value);
	}

	/** Like {@link #option}, but wins over the Ecology file. */
	public TermiteBuilder override(String key, @Nullable Object value) {
		return put(this.overrides, key, value);
	}

	private TermiteBuilder put(Map<String, Object> layer, String key, @Nullable Object value) {
		if (value != null) {
			layer.put(Settings.checkedKey(key, value), value);
		}
		return this;
	}

	/** Sets the application's name, whatever the Ecology file says. */
	public TermiteBuilder application(@Nullable String name) {
		return override("application", name);
	}

	/** Sets the default component, whatever the Ecology file says. */
	public TermiteBuilder component(@Nullable String name) {
		return override("default_component", name);
	}

	/** Sets the level, unless the Ecology file has one. */
	public TermiteBuilder level(Level level) {
		return option("level", level);
	}

	/** Sets the default fields, unless the Ecology file has some. */
	public TermiteBuilder fields(Map<String, ?> fields) {
		return option("extra_json_fields", fields);
	}

	/** Replaces the file's sinks or flat form. No syslog sink is added to these. */
	public TermiteBuilder sinks(SinkSettings... sinks) {
		return override("sinks", List.of(sinks).stream().map(SinkSettings::values).toList());
	}

	/** Writes to a file as well as to the configured sinks. */
	public TermiteBuilder file(Path file) {
		this.files.add(SinkSettings.file(file));
		return this;
	}

	/** Like {@link #file(Path)}, and keeps {@code count} files of about that size. */
	public TermiteBuilder file(Path file, int count, long bytes) {
		this.files.add(SinkSettings.file(file).rotate(count, bytes));
		return this;
	}

	/**
	 * Like {@link #file(Path)}, rotated {@code daily}, {@code weekly} or {@code monthly}.
	 */
	public TermiteBuilder file(Path file, String period) {
		this.files.add(SinkSettings.file(file).with("shift_age", period));
		return this;
	}

	/**
	 * Has the logger write to the SLF4J logger {@code termite} if neither an Ecology file
	 * nor a setting asks for a sink, in place of Termite's console and syslog.
	 */
	public TermiteBuilder defaultToSlf4j() {
		this.quiet = true;
		return this;
	}

	/** Bounds each sink's queue. The defaults are 16,384 events and 16 MiB. */
	public TermiteBuilder queue(int events, long bytes) {
		this.limits = new Limits((int) new Setting(null, "queue_size", events).number(1, AsyncQueue.MAX_ITEMS),
				new Setting(null, "queue_bytes", bytes).number(FEWEST_BYTES, AsyncQueue.MAX_BYTES),
				this.limits.maxWait(), this.limits.closeTimeout());
		return this;
	}

	/** Sets how long a call that is not on a loop waits for room. The default is 1 s. */
	public TermiteBuilder maxWait(Duration limit) {
		this.limits = new Limits(this.limits.events(), this.limits.bytes(), checked("max_wait", limit),
				this.limits.closeTimeout());
		return this;
	}

	/** Sets how long closing and JVM shutdown wait for the sinks. The default is 5 s. */
	public TermiteBuilder closeTimeout(Duration limit) {
		this.limits = new Limits(this.limits.events(), this.limits.bytes(), this.limits.maxWait(),
				checked("close_timeout", limit));
		return this;
	}

	private static Duration checked(String name, Duration limit) {
		if (limit.isNegative() || limit.compareTo(LONGEST_WAIT) > 0) {
			throw new Setting(null, name, limit).refuse("Use a duration from zero to one hour.");
		}
		return limit;
	}

	/** Sets the source of events' times, and the zone in which they are written. */
	public TermiteBuilder clock(Clock value) {
		this.clock = value;
		return this;
	}

	/** Sets what stands in for the process's environment variables. */
	public TermiteBuilder variables(Map<String, String> value) {
		this.variables = Map.copyOf(value);
		return this;
	}

	/** Sets what stands in for stdout and stderr, and whether they take colours. */
	public TermiteBuilder console(OutputStream out, OutputStream err, boolean terminal) {
		this.console = new Destinations.Console(() -> out, () -> err, terminal);
		return this;
	}

	TermiteBuilder warnings(Consumer<String> listener) {
		this.warnings = listener;
		return this;
	}

	/**
	 * Opens the sinks and starts their threads.
	 * @throws TermiteConfigurationException if a setting cannot be used
	 * @throws dev.loopmonitor.ecology.EcologyException if the Ecology file cannot be read
	 */
	public TermiteLogger build() {
		Settings settings = new Settings((this.ecology != null) ? this.ecology : Ecology.shared(),
				Map.copyOf(this.overrides), Map.copyOf(this.options));
		settings.warnOfNearMisses(this.warnings);
		Destinations.Console streams = (this.console != null) ? this.console
				: new Destinations.Console(() -> System.out, () -> System.err, ConsoleOutput.stdoutIsTerminal());
		Origin origin = new Origin(new Object(), settings.application(), settings.get("default_component").textOrNull(),
				settings.fields());
		int configured = settings.get("level").level(0);
		SinkPlan plan = new SinkPlan(settings, this.files, this.quiet, this.warnings);
		int level = Math.max(this.variables.containsKey("TERMITE_DEBUG") ? 0 : configured, plan.lowestLevel());
		Diagnostics diagnostics = new Diagnostics(origin, this.clock, streams.err());
		Channel.Context context = new Channel.Context(origin, this.clock, this.limits, diagnostics::warn);
		Routing routing = new Destinations(settings, streams, this.clock, this.warnings).open(plan, context);
		Dispatcher dispatcher = new Dispatcher(level, routing, context, diagnostics);
		dispatcher.start();
		return new TermiteLogger(dispatcher, origin, false);
	}

}
