package dev.loopmonitor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Rules for every module of the repository. Most are built after this one, so it reads
 * their sources.
 */
class ModuleBoundaryTests {

	private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

	/** Its tests lie inside the packages that they test. */
	private static final String RACE_TESTS = "race-tests";

	private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");

	/** Matches the package of an import, or of a class that is named in full in code. */
	private static final Pattern USE = Pattern
		.compile("(?m)^(?!\\s*(?:/?\\*|//))[^\"\\n]*?\\b(dev\\.loopmonitor(?:\\.[a-z]\\w*)+)\\.[A-Z*]");

	private static final List<Source> sources = new ArrayList<>();

	@BeforeAll
	static void readSources() throws IOException {
		for (Path module : modules()) {
			try (Stream<Path> files = Files.walk(module.resolve("src"))) {
				for (Path file : files.filter((path) -> path.toString().endsWith(".java")).toList()) {
					String text = Files.readString(file);
					sources.add(new Source(module.getFileName().toString(), file.startsWith(module.resolve("src/main")),
							ROOT.relativize(file), String.join("", matches(PACKAGE, text).limit(1).toList()),
							matches(USE, text).toList()));
				}
			}
		}
		assertThat(sources).map(Source::module).contains("monitor-loop", "monitor-autoconfigure", "benchmarks");
	}

	@Test
	void noModuleUsesTheInternalPackageOfAnother() {
		Map<String, String> owners = new HashMap<>();
		sources.stream().filter(Source::isProduct).forEach((source) -> owners.put(source.home(), source.module()));
		List<String> internalUses = new ArrayList<>();
		List<String> foreignUses = new ArrayList<>();
		for (Source source : sources) {
			for (String used : source.uses()) {
				if (used.matches(".*\\.internal(\\..*)?") && !source.module().equals(RACE_TESTS)) {
					boolean own = owners.getOrDefault(used, source.module()).equals(source.module());
					(own ? internalUses : foreignUses).add(source.file() + " uses " + used);
				}
			}
		}
		assertThat(internalUses).as("uses within a module").isNotEmpty();
		assertThat(foreignUses).isEmpty();
	}

	@Test
	void packagesHaveNoCycles() {
		Map<String, Set<String>> uses = new HashMap<>();
		sources.stream()
			.filter(Source::isProduct)
			.forEach((source) -> source.uses()
				.stream()
				.filter((used) -> !used.equals(source.home()))
				.forEach(uses.computeIfAbsent(source.home(), (home) -> new HashSet<>())::add));
		// A package that uses none of those left, or that none of them uses, is in no
		// cycle.
		int before;
		do {
			before = uses.size();
			uses.values().forEach((used) -> used.retainAll(uses.keySet()));
			uses.entrySet()
				.removeIf((entry) -> entry.getValue().isEmpty()
						|| uses.values().stream().noneMatch((used) -> used.contains(entry.getKey())));
		}
		while (uses.size() < before);
		assertThat(uses).as("packages in cycles").isEmpty();
	}

	@Test
	void theBomListsEveryLibrary() throws IOException {
		String bom = Files.readString(ROOT.resolve("monitor-bom/pom.xml"));
		Stream<String> inPom = matches(Pattern.compile("<module>(.+)</module>"),
				Files.readString(ROOT.resolve("pom.xml")));
		assertThat(inPom.filter((name) -> name.matches("(monitor|hastur|termite)-(?!cli$).+"))).isNotEmpty()
			.allSatisfy((library) -> assertThat(bom).contains("<artifactId>" + library + "</artifactId>"));
	}

	private static List<Path> modules() throws IOException {
		try (Stream<Path> folders = Files.list(ROOT)) {
			return folders.filter((folder) -> Files.isDirectory(folder.resolve("src"))).toList();
		}
	}

	private static Stream<String> matches(Pattern pattern, String text) {
		return pattern.matcher(text).results().map((match) -> match.group(1));
	}

	/**
	 * One Java file.
	 *
	 * @param home its package
	 * @param uses the packages of ours that it names
	 */
	private record Source(String module, boolean main, Path file, String home, List<String> uses) {

		boolean isProduct() {
			return this.main && !this.module.equals(RACE_TESTS);
		}

	}

}
