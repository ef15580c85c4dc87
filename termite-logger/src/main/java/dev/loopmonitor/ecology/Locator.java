package dev.loopmonitor.ecology;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;

import org.jspecify.annotations.Nullable;

/**
 * Finds files in the working directory and on the class path.
 */
final class Locator {

	private static final String CLASSPATH = "classpath:";

	private static final String FILE = "file:";

	private static final String TEMPLATE = ".erb";

	private final Path workingDirectory;

	private final ClassLoader classLoader;

	Locator(Path workingDirectory, ClassLoader classLoader) {
		this.workingDirectory = workingDirectory;
		this.classLoader = classLoader;
	}

	/**
	 * Returns the file, or null if it does not exist. Ruby would run a template in its
	 * place, so reading the plain file beside one would give other settings in silence.
	 */
	@Nullable Source find(String location) {
		Source source = lookUp(location);
		Source template = location.endsWith(TEMPLATE) ? source : lookUp(location + TEMPLATE);
		if (template != null) {
			throw new EcologyException(template.name(), "Ruby templates are not supported. Save its output as plain "
					+ "JSON, with \"env:\" branches for what varies, and remove the .erb file.");
		}
		return source;
	}

	/**
	 * Finds an include. A file on the class path has no say over the working directory,
	 * so what it includes may also lie at the root of the class path.
	 */
	@Nullable Source findInclude(String location, Source includer) {
		Source source = find(location);
		boolean tryClassPath = includer.name().startsWith(CLASSPATH) && !location.startsWith(CLASSPATH);
		return (source == null && tryClassPath) ? find(CLASSPATH + location) : source;
	}

	String searched(String location) {
		return location.startsWith(CLASSPATH) ? "on the class path"
				: "(the working directory is " + this.workingDirectory + ")";
	}

	private @Nullable Source lookUp(String location) {
		try {
			return location.startsWith(CLASSPATH) ? resource(location) : file(location);
		}
		catch (IOException | IllegalArgumentException ex) {
			throw new EcologyException(location, "this is not a usable path: " + ex.getMessage(), ex);
		}
	}

	private @Nullable Source resource(String location) {
		String name = location.substring(CLASSPATH.length());
		URL url = this.classLoader.getResource(name.startsWith("/") ? name.substring(1) : name);
		return (url != null) ? new Source(location, url.toString(), url::openStream) : null;
	}

	private @Nullable Source file(String location) throws IOException {
		Path path = location.startsWith(FILE + "///") ? Path.of(URI.create(location.replace(" ", "%20")))
				: this.workingDirectory
					.resolve(location.startsWith(FILE) ? location.substring(FILE.length()) : location);
		if (!Files.exists(path)) {
			return null;
		}
		// Opening a pipe would wait for ever.
		if (!Files.isRegularFile(path)) {
			throw new EcologyException(location, "it is a directory, pipe or device. Name a regular file.");
		}
		return new Source(location, path.toRealPath().toString(), () -> Files.newInputStream(path));
	}

}
