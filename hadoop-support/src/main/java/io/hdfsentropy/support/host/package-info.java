/** This host's own disks: which they are, and reading them past the page cache. */
package io.hdfsentropy.support.host;
