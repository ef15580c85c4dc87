package dev.loopmonitor.boot3;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.AccessTarget;
import com.tngtech.archunit.core.domain.AccessTarget.CodeUnitAccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * The other libraries are compiled on Boot 4, where the compiler may pick a method that
 * Boot 3.5 lacks, such as Micrometer's {@code counter(String, Tags)}. This holds each of
 * their calls against this module's class path.
 */
class LinkageTests {

	/** The classes that are used only on Boot 4, on Netty 4.2 or with junixsocket. */
	private static final String NOT_USED_HERE = "dev\\.loopmonitor\\.("
			+ "loop\\.netty\\.(TimedEventLoop(Group)?|TimedHandler?|Transport|MonitoredLoops)"
			+ "|autoconfigure\\.actuate\\.(LoopMonitorHealthIndicator|OwnLoopCustomizer)"
			+ "|autoconfigure\\.loop\\.DiscoveryConfiguration\\$(Server|Client)Configuration"
			+ "|termite\\..*Unix\\w*)(\\$.*)?";

	private static JavaClasses classes;

	@BeforeAll
	static void readClasses() {
		ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
		classes = new ClassFileImporter().withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
			.importPackages("dev.loopmonitor");
	}

	@Test
	void everyMemberThatWeUseExists() {
		List<JavaAccess<?>> accesses = classes.stream()
			.flatMap((type) -> type.getAccessesFromSelf().stream())
			.filter((access) -> !access.getTargetOwner().isArray() && !access.getTargetOwner()
				.getName()
				.matches("(java|javax|jdk|sun|com\\.sun|dev\\.loopmonitor)\\..*"))
			.toList();
		List<JavaAccess<?>> missing = accesses.stream().filter((access) -> !exists(access.getTarget())).toList();
		assertThat(accesses).anyMatch((access) -> access.getTargetOwner().getName().startsWith("io.micrometer."))
			.anyMatch((access) -> access.getTargetOwner().getName().startsWith("org.junit."));
		assertThat(missing).as("what is known to be missing")
			.anyMatch((access) -> access.getName().equals("prepareToDestroy"));
		assertThat(missing.stream()
			.filter((access) -> !access.getOriginOwner().getName().matches(NOT_USED_HERE))
			.map(JavaAccess::getDescription)).isEmpty();
	}

	/** It cannot be loaded beside the Jackson annotations that Boot 3.5.0 imposes. */
	@Test
	void nothingUsesJackson3sMapper() {
		noClasses().should().dependOnClassesThat().resideInAPackage("tools.jackson.databind..").check(classes);
	}

	@Test
	void noOperationMarksAParameterWithJSpecifyAlone() {
		List<Method> operations = classes.stream()
			.flatMap((type) -> type.getMethods().stream())
			.filter((method) -> method.getAnnotations()
				.stream()
				.anyMatch((annotation) -> annotation.getRawType().getName().matches(".*\\.actuate\\..*Operation")))
			.map((method) -> method.reflect())
			.toList();
		assertThat(operations).isNotEmpty();
		assertThat(operations.stream().flatMap((method) -> Stream.of(method.getParameters())))
			.noneMatch((parameter) -> parameter.getAnnotatedType()
				.isAnnotationPresent(org.jspecify.annotations.Nullable.class));
	}

	private static boolean exists(AccessTarget target) {
		try {
			Class<?> owner = load(target.getOwner());
			if (!(target instanceof CodeUnitAccessTarget call)) {
				return ReflectionUtils.findField(owner, target.getName()) != null;
			}
			Class<?>[] parameters = call.getRawParameterTypes().stream().map(LinkageTests::load).toArray(Class[]::new);
			if (call.getName().equals("<init>")) {
				return Stream.of(owner.getDeclaredConstructors())
					.anyMatch((constructor) -> Arrays.equals(constructor.getParameterTypes(), parameters));
			}
			Class<?> result = load(call.getRawReturnType());
			return Stream.concat(Stream.of(owner.getMethods()), Stream.of(ReflectionUtils.getAllDeclaredMethods(owner)))
				.anyMatch((method) -> method.getName().equals(call.getName()) && method.getReturnType() == result
						&& Arrays.equals(method.getParameterTypes(), parameters));
		}
		catch (IllegalArgumentException | LinkageError ex) {
			return false;
		}
	}

	private static Class<?> load(JavaClass type) {
		return ClassUtils.resolveClassName(type.getName(), null);
	}

}
