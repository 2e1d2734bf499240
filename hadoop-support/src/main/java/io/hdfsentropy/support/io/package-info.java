/** JSON, and users' files with their size limits. */
package io.hdfsentropy.support.io;
