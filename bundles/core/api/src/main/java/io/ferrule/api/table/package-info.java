/** Where a Modbus device's table can come from: a template, or the maker's register sheet. */
@Export
@Version("1.0.0")
@NullMarked
package io.ferrule.api.table;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
