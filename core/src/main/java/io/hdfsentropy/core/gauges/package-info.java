/** Turns a DataNode's raw readings into the figures of {@code core.measure}. */
package io.hdfsentropy.core.gauges;
