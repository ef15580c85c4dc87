package dev.loopmonitor.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiField;
import japicmp.model.JApiHasAccessModifier;
import japicmp.model.JApiImplementedInterface;
import japicmp.model.JApiMethod;
import japicmp.model.JApiParameter;

/**
 * What japicmp finds between two sets of jars. A class may move from one jar to another.
 */
final class Comparison {

	/** Matches the names in packages that are not API. */
	private static final Pattern NOT_API = Pattern.compile("\\.internal\\.|dev\\.loopmonitor\\.support\\.");

	private static final Set<AccessModifier> VISIBLE = Set.of(AccessModifier.PUBLIC, AccessModifier.PROTECTED);

	private final List<JApiClass> types;

	Comparison(List<Path> before, List<Path> after) {
		JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
		options.setAccessModifier(AccessModifier.PROTECTED);
		// Spring and Netty are not on this class path, so their types are compared by
		// name.
		options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
		this.types = new JarArchiveComparator(options).compare(archives(before), archives(after))
			.stream()
			.filter((type) -> isApi(type.getFullyQualifiedName()))
			.toList();
	}

	long releasedTypes() {
		return this.types.stream().filter(Comparison::wasVisible).count();
	}

	/**
	 * Returns the changes that stop code written for the older jars from linking or
	 * compiling.
	 */
	List<String> breaks() {
		List<String> faults = new ArrayList<>();
		for (JApiClass type : this.types) {
			if (!wasVisible(type)) {
				continue;
			}
			String name = type.getFullyQualifiedName();
			addBreaks(name, type, faults);
			if (isApi(type.getSuperclass().getOldSuperclassName().orElse(""))) {
				addBreaks(name, type.getSuperclass(), faults);
			}
			for (JApiImplementedInterface parent : type.getInterfaces()) {
				if (isApi(parent.getFullyQualifiedName())) {
					addBreaks(name + " implements " + parent.getFullyQualifiedName(), parent, faults);
				}
			}
			behaviors(type).filter(Comparison::wasVisible)
				.forEach((member) -> addBreaks(name + "." + signature(member), member, faults));
			type.getFields()
				.stream()
				.filter(Comparison::wasVisible)
				.forEach((field) -> addBreaks(name + "." + field.getName(), field, faults));
		}
		return faults;
	}

	/**
	 * Returns the public names that only the newer jars have, and whose Javadoc does not
	 * say so.
	 */
	List<String> additionsWithoutSince(SinceTags tags) {
		List<String> names = new ArrayList<>();
		for (JApiClass type : this.types) {
			String name = type.getFullyQualifiedName();
			if (becameVisible(type)) {
				if (!isInsideNewType(name) && tags.isMissingOnType(name)) {
					names.add(name);
				}
				continue;
			}
			behaviors(type).filter(Comparison::becameVisible)
				.filter((member) -> tags.isMissingOnMethod(name,
						(member instanceof JApiMethod) ? member.getName() : "<init>", member.getParameters().size()))
				.forEach((member) -> names.add(name + "." + signature(member)));
			for (JApiField field : type.getFields()) {
				if (becameVisible(field) && tags.isMissingOnField(name, field.getName())) {
					names.add(name + "." + field.getName());
				}
			}
		}
		return names.stream().map((name) -> name + ": new, and has no @since").toList();
	}

	private boolean isInsideNewType(String name) {
		return this.types.stream()
			.anyMatch((outer) -> becameVisible(outer) && name.startsWith(outer.getFullyQualifiedName() + "$"));
	}

	private static boolean wasVisible(JApiHasAccessModifier element) {
		return element.getAccessModifier().getOldModifier().filter(VISIBLE::contains).isPresent();
	}

	private static boolean becameVisible(JApiHasAccessModifier element) {
		return !wasVisible(element)
				&& element.getAccessModifier().getNewModifier().filter(VISIBLE::contains).isPresent();
	}

	private static void addBreaks(String name, JApiCompatibility element, List<String> faults) {
		element.getCompatibilityChanges()
			.stream()
			.filter((change) -> !change.isBinaryCompatible() || !change.isSourceCompatible())
			.forEach((change) -> faults.add(name + ": " + change.getType()));
	}

	/** Leaves out what takes an internal type, since no application can call it. */
	private static Stream<JApiBehavior> behaviors(JApiClass type) {
		return Stream.<JApiBehavior>concat(type.getConstructors().stream(), type.getMethods().stream())
			.filter((member) -> isApi(signature(member)));
	}

	private static String signature(JApiBehavior member) {
		List<String> parameters = member.getParameters().stream().map(JApiParameter::getType).toList();
		return ((member instanceof JApiMethod) ? member.getName() : "<init>") + "(" + String.join(", ", parameters)
				+ ")";
	}

	private static boolean isApi(String name) {
		return !NOT_API.matcher(name).find();
	}

	private static List<JApiCmpArchive> archives(List<Path> jars) {
		return jars.stream().map((jar) -> new JApiCmpArchive(jar.toFile(), "0.0.0")).toList();
	}

}
