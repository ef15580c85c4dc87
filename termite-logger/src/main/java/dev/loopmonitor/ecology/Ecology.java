package dev.loopmonitor.ecology;

import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.loopmonitor.support.Program;
import dev.loopmonitor.support.SharedApplication;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The settings of an Ecology file, with its includes merged and its {@code env:} branches
 * resolved.
 * <p>
 * Reading does I/O, so keep it off event loops. The result is immutable, and any thread
 * may use it. Values are maps, lists, strings, numbers, booleans or null.
 */
public final class Ecology {

	/** The environment variable that names a file before all others. */
	public static final String SPEC = "ECOLOGY_SPEC";

	private static final Pattern SEPARATOR = Pattern.compile("::?");

	private static final Pattern VARIABLE = Pattern.compile("\\$(env|cwd|pid|app)");

	private static @Nullable Ecology shared;

	private static @Nullable String sharedLocation;

	private final @Nullable String source;

	private final String environment;

	private final Map<String, @Nullable Object> data;

	private final Program program;

	private final Path workingDirectory;

	private Ecology(@Nullable String source, Resolver.Result result, Builder builder) {
		this.source = source;
		this.environment = result.environment();
		this.data = result.data();
		this.program = builder.program;
		this.workingDirectory = builder.workingDirectory;
	}

	/**
	 * Returns the Ecology of this process, which is read on first use.
	 * @throws EcologyException if there is a file and it cannot be used
	 */
	public static synchronized Ecology shared() {
		if (shared == null) {
			shared = builder().read();
			SharedApplication.declare(shared.declaredApplication());
		}
		return shared;
	}

	/**
	 * Returns the Ecology of this process if it has been read, and otherwise null. It
	 * reads nothing, so a file can still be named afterwards.
	 */
	public static synchronized @Nullable Ecology sharedIfRead() {
		return shared;
	}

	/**
	 * Returns the Ecology of this process, and offers a file for its first reading.
	 * @param location see {@link Builder#file(String)}
	 * @throws EcologyException if the file cannot be used, or another was read before
	 */
	public static synchronized Ecology shared(String location) {
		if (shared == null) {
			shared = builder().file(location).read();
			sharedLocation = location;
			SharedApplication.declare(shared.declaredApplication());
		}
		else if (!location.equals(sharedLocation) && !location.equals(shared.source)) {
			throw new EcologyException(location,
					"this process has already read " + ((shared.source != null) ? shared.source : "an empty Ecology")
							+ ". Name the file before the first look-up, or use Ecology.builder().");
		}
		return shared;
	}

	/**
	 * Starts a reading that is independent of the {@link #shared() shared} one.
	 */
	public static Builder builder() {
		return new Builder();
	}

	/**
	 * Returns the location of the file that was read, or null if there was none.
	 */
	public @Nullable String source() {
		return this.source;
	}

	/**
	 * Returns the file's {@code application}, or else the program's file name.
	 */
	public String application() {
		String declared = declaredApplication();
		return (declared != null) ? declared : this.program.name();
	}

	/**
	 * Returns the file's {@code application}, or null if it names none.
	 */
	public @Nullable String declaredApplication() {
		Object application = this.data.get("application");
		return (application != null && !application.toString().isBlank()) ? application.toString() : null;
	}

	/**
	 * Returns the environment that chose among the {@code env:} branches.
	 */
	public String environment() {
		return this.environment;
	}

	/**
	 * Returns the absolute directory against which relative paths are resolved.
	 */
	public Path workingDirectory() {
		return this.workingDirectory;
	}

	/**
	 * Returns all the merged settings, in the order in which they were first seen.
	 */
	public Map<String, @Nullable Object> data() {
		return this.data;
	}

	/**
	 * Looks up a value, or null if it is missing.
	 * @param name keys joined by {@code :} or {@code ::}, such as {@code logging:level}
	 */
	public @Nullable Object property(String name) {
		Object value = this.data;
		for (String key : SEPARATOR.split(name, -1)) {
			if (!(value instanceof Map<?, ?> map)) {
				return null;
			}
			value = map.get(key);
		}
		return value;
	}

	/**
	 * Looks up a {@link #property(String) property} and {@link #expand(String) expands}
	 * it.
	 * @throws EcologyException if the value is an object or a list
	 */
	public @Nullable String propertyAsPath(String name) {
		return asPath(name, property(name));
	}

	/**
	 * Looks up an entry of {@code paths} and {@link #expand(String) expands} it.
	 * @throws EcologyException if the value is an object or a list
	 */
	public @Nullable String path(String name) {
		return (this.data.get("paths") instanceof Map<?, ?> paths) ? asPath("paths:" + name, paths.get(name)) : null;
	}

	/**
	 * Substitutes {@code $env}, {@code $cwd}, {@code $pid} and {@code $app}, the
	 * program's directory. The result is not normalised.
	 */
	public String expand(String path) {
		return VARIABLE.matcher(path).replaceAll((variable) -> Matcher.quoteReplacement(switch (variable.group(1)) {
			case "env" -> this.environment;
			case "cwd" -> this.workingDirectory.toString();
			case "pid" -> Long.toString(ProcessHandle.current().pid());
			default -> this.program.directory();
		}));
	}

	private @Nullable String asPath(String name, @Nullable Object value) {
		String text = Resolver.text(String.valueOf(this.source), name, value);
		return (text != null) ? expand(text) : null;
	}

	/**
	 * Says where to look for an Ecology file. For one thread at a time.
	 */
	public static final class Builder {

		private @Nullable String location;

		private boolean required;

		private Program program = Program.running();

		private Path workingDirectory = Path.of("").toAbsolutePath();

		private Map<String, String> variables = System.getenv();

		private @Nullable ClassLoader classLoader = Thread.currentThread().getContextClassLoader();

		private Builder() {
		}

		/**
		 * Offers a file, which ranks after {@code ECOLOGY_SPEC} and before the one beside
		 * the program. If it is missing, it is passed over with a warning.
		 * @param location a path, or {@code classpath:} and the name of a resource
		 */
		public Builder file(String location) {
			this.location = location;
			this.required = false;
			return this;
		}

		/**
		 * Like {@link #file(String)}, but a missing file is an error.
		 */
		public Builder requiredFile(String location) {
			this.location = location;
			this.required = true;
			return this;
		}

		/**
		 * Sets the program's path. The default is the jar that was launched, or the
		 * simple name of the main class.
		 */
		public Builder program(String path) {
			this.program = new Program(path);
			return this;
		}

		/**
		 * Sets the directory that stands in for the process's working directory.
		 */
		public Builder workingDirectory(Path directory) {
			this.workingDirectory = directory.toAbsolutePath();
			return this;
		}

		/**
		 * Sets what stands in for the process's environment variables.
		 */
		public Builder variables(Map<String, String> variables) {
			this.variables = Map.copyOf(variables);
			return this;
		}

		/**
		 * Sets the loader of {@code classpath:} files. The default is the thread's own.
		 */
		public Builder classLoader(@Nullable ClassLoader classLoader) {
			this.classLoader = classLoader;
			return this;
		}

		/**
		 * Tells whether {@link #read()} would find a file, or fail for want of one.
		 */
		public boolean hasFile() {
			Locator locator = locator();
			try {
				return this.required || Stream.of(this.variables.get(SPEC), this.location, this.program.ecologyFile())
					.anyMatch((name) -> name != null && !name.isBlank() && locator.find(name) != null);
			}
			catch (EcologyException ex) {
				return true;
			}
		}

		private Locator locator() {
			return new Locator(this.workingDirectory,
					(this.classLoader != null) ? this.classLoader : Ecology.class.getClassLoader());
		}

		/**
		 * Reads the first file that exists. Having none gives an empty Ecology.
		 * @throws EcologyException if a file cannot be used
		 */
		public Ecology read() {
			Locator locator = locator();
			if (this.required && this.location != null && locator.find(this.location) == null) {
				throw new EcologyException(this.location,
						"it does not exist " + locator.searched(this.location) + ". Correct the path, or remove it.");
			}
			Source source = offered(locator, this.variables.get(SPEC));
			if (source == null) {
				source = offered(locator, this.location);
			}
			if (source == null) {
				source = locator.find(this.program.ecologyFile());
			}
			return new Ecology((source != null) ? source.name() : null,
					new Resolver(locator, this.variables).resolve(source), this);
		}

		private static @Nullable Source offered(Locator locator, @Nullable String location) {
			if (location == null || location.isBlank()) {
				return null;
			}
			Source source = locator.find(location);
			if (source == null) {
				LoggerFactory.getLogger(Ecology.class)
					.warn("Passing over the Ecology file {}, which does not exist {}", location,
							locator.searched(location));
			}
			return source;
		}

	}

}
