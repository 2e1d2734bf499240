/** Turns the paths that clients open into the heat of files. */
package io.hdfsentropy.monitor.heat;
