package dev.loopmonitor.api;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import javassist.ClassPool;
import javassist.CtClass;

/**
 * Compares the jars of two checkouts, and then shows that the comparison can fail.
 */
public final class ApiCheck {

	/**
	 * The jar of a library, as opposed to that of an application, its sources or its
	 * Javadoc.
	 */
	private static final String LIBRARY_JAR = "(monitor|hastur|termite)-[a-z0-9-]+-[0-9.]+(-SNAPSHOT)?\\.jar";

	private static final String CANARY_CLASS = "dev.loopmonitor.loop.LoopMonitor";

	private static final String CANARY_FILE = CANARY_CLASS.replace('.', '/') + ".class";

	private static final String CANARY_METHOD = "snapshot";

	private ApiCheck() {
	}

	/**
	 * Takes the folder of the release and that of today's code. Both must be packaged.
	 */
	public static void main(String[] args) throws Exception {
		List<Path> released = jars(Path.of(args[0]));
		List<Path> current = jars(Path.of(args[1]));
		SinceTags tags = new SinceTags(Path.of(args[1]));
		Comparison comparison = new Comparison(released, current);
		List<String> faults = new ArrayList<>(comparison.breaks());
		faults.addAll(comparison.additionsWithoutSince(tags));
		if (!faults.isEmpty()) {
			faults.forEach(System.err::println);
			System.exit(1);
		}
		System.out.println("The API of " + comparison.releasedTypes() + " released types holds.");

		String canary = CANARY_CLASS + "." + CANARY_METHOD;
		expect("a removed method", canary, new Comparison(released, altered(current, ApiCheck::removeMethod)).breaks());
		expect("a removed class", CANARY_CLASS + ": CLASS_REMOVED",
				new Comparison(released, altered(current, Files::delete)).breaks());
		expect("a new method without @since", canary,
				new Comparison(altered(released, ApiCheck::removeMethod), current).additionsWithoutSince(tags));
	}

	private static List<Path> jars(Path checkout) throws IOException {
		try (Stream<Path> files = Files.find(checkout, 3, (file, attributes) -> isLibraryJar(file))) {
			List<Path> jars = files.sorted().toList();
			if (jars.isEmpty()) {
				throw new IllegalStateException("No jars in " + checkout + ". Run mvn -Dquick -DskipTests package.");
			}
			return jars;
		}
	}

	private static boolean isLibraryJar(Path file) {
		return file.getParent().endsWith("target") && file.getFileName().toString().matches(LIBRARY_JAR);
	}

	private static void expect(String change, String name, List<String> faults) {
		String fault = faults.stream()
			.filter((line) -> line.contains(name))
			.findFirst()
			.orElseThrow(() -> new IllegalStateException("The check did not notice " + change + ": " + name));
		System.out.println("Self-check: " + change + " fails, with \"" + fault + "\"");
	}

	/** Returns copies of the jars, in which the canary's class file has been altered. */
	private static List<Path> altered(List<Path> jars, Alteration alteration) throws Exception {
		Path folder = Files.createTempDirectory("api-check");
		folder.toFile().deleteOnExit();
		List<Path> copies = new ArrayList<>();
		for (Path jar : jars) {
			Path copy = Files.copy(jar, folder.resolve(jar.getFileName()));
			copy.toFile().deleteOnExit();
			try (FileSystem archive = FileSystems.newFileSystem(copy)) {
				if (Files.exists(archive.getPath(CANARY_FILE))) {
					alteration.apply(archive.getPath(CANARY_FILE));
				}
			}
			copies.add(copy);
		}
		return copies;
	}

	private static void removeMethod(Path classFile) throws Exception {
		CtClass type;
		try (InputStream in = Files.newInputStream(classFile)) {
			type = new ClassPool(true).makeClass(in);
		}
		type.removeMethod(type.getDeclaredMethod(CANARY_METHOD));
		Files.write(classFile, type.toBytecode());
	}

	private interface Alteration {

		void apply(Path classFile) throws Exception;

	}

}
