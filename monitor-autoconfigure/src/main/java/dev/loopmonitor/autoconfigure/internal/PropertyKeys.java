package dev.loopmonitor.autoconfigure.internal;

import java.beans.PropertyDescriptor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.core.ResolvableType;
import org.springframework.util.unit.DataSize;

/** Reads the keys of a properties class from the class itself. */
public final class PropertyKeys {

	private PropertyKeys() {
	}

	/** Returns the keys directly below a section, with their types. */
	public static Map<String, ResolvableType> of(Class<?> section) {
		Map<String, ResolvableType> keys = new LinkedHashMap<>();
		if (section.isRecord()) {
			for (RecordComponent component : section.getRecordComponents()) {
				keys.put(DataObjectPropertyName.toDashedForm(component.getName()),
						ResolvableType.forType(component.getGenericType()));
			}
			return keys;
		}
		for (PropertyDescriptor property : BeanUtils.getPropertyDescriptors(section)) {
			Method getter = property.getReadMethod();
			if (getter != null && getter.getDeclaringClass() != Object.class) {
				keys.put(DataObjectPropertyName.toDashedForm(property.getName()),
						ResolvableType.forMethodReturnType(getter));
			}
		}
		return keys;
	}

	/**
	 * Returns whether a type takes one value, as opposed to a list, a map or a section.
	 */
	public static boolean isValue(Class<?> type) {
		return BeanUtils.isSimpleValueType(type) || type == DataSize.class || type == Duration.class;
	}

}
