package dev.loopmonitor.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** One combination of Boot, JDK and threading. */
record Cell(String bootLine, int jdk, boolean virtualThreads) {

	/** Where the plain WebFlux application runs. */
	static List<Cell> matrix() {
		if (!isFull()) {
			return List.of(new Cell("3.5", 17, false), new Cell("4.0", 17, false), new Cell("4.1", 25, false),
					new Cell("4.2", 25, true));
		}
		List<Cell> cells = new ArrayList<>();
		for (String boot : List.of("3.5", "4.0", "4.1", "4.2")) {
			for (int jdk : List.of(17, 25)) {
				cells.add(new Cell(boot, jdk, false));
				cells.add(new Cell(boot, jdk, true));
			}
		}
		return cells;
	}

	/** Where each of the other applications runs. */
	static List<Cell> stacks() {
		Cell built = new Cell("4.2", 17, false);
		return isFull()
				? List.of(new Cell("4.0", 17, false), new Cell("4.1", 25, false), built, new Cell("4.2", 25, true))
				: List.of(built);
	}

	/** Where the server can run on Netty 4.1. Boot 4.2 calls what it does not have. */
	static List<Cell> onNetty41() {
		Cell oldest = new Cell("4.0", 17, false);
		return isFull() ? List.of(oldest, new Cell("4.1", 25, false)) : List.of(oldest);
	}

	static boolean isFull() {
		return setting("form").equals("full");
	}

	private static String setting(String name) {
		return Objects.requireNonNull(System.getProperty("compatibility." + name),
				"Start these tests with compatibility/run.");
	}

	/** Returns the full version of Boot: the latest that was packaged of its line. */
	String boot() throws IOException {
		try (Stream<Path> folders = Files.list(Path.of(setting("work")))) {
			return folders.map((folder) -> folder.getFileName().toString())
				.filter((name) -> (name + ".").startsWith("boot-" + this.bootLine + "."))
				.max(Comparator.naturalOrder())
				.orElseThrow()
				.substring("boot-".length());
		}
	}

	Path jar(String application) throws IOException {
		return Path.of(setting("work"), "boot-" + boot(), application, "target", "application.jar");
	}

	/** Returns the folder into which Gradle built the WebFlux application. */
	Path gradleBuild() throws IOException {
		return Path.of(setting("work"), "gradle-" + boot(), "build");
	}

	/** Makes a folder for one run of an application, which outlasts a failed test. */
	Path newFolder(String application) throws IOException {
		Path runs = Files.createDirectories(Path.of(setting("work"), "runs"));
		return Files.createTempDirectory(runs,
				application + "-" + this.bootLine + "-" + this.jdk + "-" + (this.virtualThreads ? "virtual-" : ""));
	}

	String tool(String name) {
		return Path.of(setting("jdk" + this.jdk), "bin", name).toString();
	}

}
