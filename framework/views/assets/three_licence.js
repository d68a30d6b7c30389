// The next two scripts are three.js. Copyright the three.js authors; SPDX-License-Identifier: MIT.
