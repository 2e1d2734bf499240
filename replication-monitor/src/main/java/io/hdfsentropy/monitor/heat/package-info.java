/** Turns the paths that clients open into the heat of files, and keeps it over a restart. */
package io.hdfsentropy.monitor.heat;
