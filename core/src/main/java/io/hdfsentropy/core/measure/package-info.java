/** What DataNodes measure of their disks, and how readings become figures to act on. */
package io.hdfsentropy.core.measure;
