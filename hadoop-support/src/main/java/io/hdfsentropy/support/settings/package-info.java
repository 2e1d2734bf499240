/** Every {@code dfs.entropy.*} setting, and the one reader of sizes and times. */
package io.hdfsentropy.support.settings;
