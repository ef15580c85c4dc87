package dev.loopmonitor;

import java.util.List;
import java.util.Map;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;

/** Data flows one way. */
class ArchitectureTests {

	private static final JavaClasses CORE = new ClassFileImporter()
		.withImportOption(new ImportOption.DoNotIncludeTests())
		.importPackages("dev.loopmonitor");

	@Test
	void packagesHaveNoCycles() {
		SlicesRuleDefinition.slices().matching("dev.loopmonitor.(**)").should().beFreeOfCycles().check(CORE);
	}

	@Test
	void loopKnowsNeitherHasturNorTermite() {
		ArchRuleDefinition.noClasses()
			.that()
			.resideInAPackage("dev.loopmonitor.loop..")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage("..hastur..", "..termite..", "..ecology..")
			.check(CORE);
	}

	@Test
	void optionalLibrariesStayInTheirOwnPackagesOfLoop() {
		Map.of(List.of("netty", "request", "internal.request"), List.of("io.netty..", "reactor.netty.."),
				List.of("netty", "reactor", "request", "internal.reactor", "internal.request"), List.of("reactor.."),
				List.of("metrics"), List.of("io.micrometer..", "io.prometheus.."))
			.forEach((homes, libraries) -> ArchRuleDefinition.noClasses()
				.that()
				.resideInAPackage("dev.loopmonitor.loop..")
				.and()
				.resideOutsideOfPackages(homes.stream().map("dev.loopmonitor.loop."::concat).toArray(String[]::new))
				.should()
				.dependOnClassesThat()
				.resideInAnyPackage(libraries.toArray(String[]::new))
				.check(CORE));
	}

	@Test
	void recorderNeedsOnlyTheJdk() {
		ArchRuleDefinition.classes()
			.that()
			.resideInAPackage("..loop.internal.recording")
			.should()
			.onlyDependOnClassesThat()
			.resideInAnyPackage("..loop.internal.recording", "..loop.source", "java..", "org.jspecify..")
			.check(CORE);
	}

}
